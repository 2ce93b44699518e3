//! Decodes the data of a Sixel image. Pixels are square, whatever aspect ratio is asked for.

use crate::screen::images::Bitmap;

/// The number of colour registers. Higher numbers wrap around.
pub(super) const REGISTERS: usize = 1024;

pub(super) type Registers = [[u8; 4]; REGISTERS];

enum Order {
    /// `"Pan;Pad;Ph;Pv`.
    Size(u32, u32),
    /// `#Pc`, with the colour if it is defined too.
    Colour(usize, Option<[u8; 4]>),
    /// `count` columns of the six pixels in `bits`, the lowest bit on top.
    Columns {
        x: u32,
        y: u32,
        count: u32,
        bits: u8,
    },
}

/// Reads up to five numbers at `at`, and how many there are.
fn numbers(data: &[u8], at: &mut usize) -> ([u32; 5], usize) {
    let (mut values, mut index) = ([0_u32; 5], 0);
    while *at < data.len() {
        match data[*at] {
            digit @ b'0'..=b'9' if index < 5 => {
                values[index] = values[index]
                    .saturating_mul(10)
                    .saturating_add((digit - b'0').into());
            }
            b';' => index += 1,
            b'0'..=b'9' | 0..=b' ' => {}
            _ => break,
        }
        *at += 1;
    }
    (values, index + 1)
}

fn each_order(data: &[u8], mut obey: impl FnMut(Order)) {
    let (mut at, mut x, mut y, mut count) = (0, 0_u32, 0_u32, 1);
    while at < data.len() {
        let byte = data[at];
        at += 1;
        match byte {
            b'?'..=b'~' => {
                if byte != b'?' {
                    obey(Order::Columns {
                        x,
                        y,
                        count,
                        bits: byte - b'?',
                    });
                }
                x = x.saturating_add(count);
                count = 1;
            }
            b'!' => count = numbers(data, &mut at).0[0].max(1),
            b'$' => x = 0,
            b'-' => (x, y) = (0, y.saturating_add(6)),
            b'"' => {
                let ([_, _, width, height, _], _) = numbers(data, &mut at);
                obey(Order::Size(width, height));
            }
            b'#' => {
                let ([register, space, a, b, c], given) = numbers(data, &mut at);
                let colour = match space {
                    1 if given >= 5 => Some(hls(a, b, c)),
                    2 if given >= 5 => Some(percent([a, b, c])),
                    _ => None,
                };
                obey(Order::Colour(register as usize % REGISTERS, colour));
            }
            _ => {}
        }
    }
}

/// The size that is declared, or that of the pixels if they go further.
pub(super) fn measure(data: &[u8]) -> (u32, u32) {
    let mut size = (0, 0);
    each_order(data, |order| {
        let (width, height) = match order {
            Order::Size(width, height) => (width, height),
            Order::Columns { x, y, count, bits } => (
                x.saturating_add(count),
                y.saturating_add(8 - bits.leading_zeros()),
            ),
            Order::Colour(..) => return,
        };
        size = (width.max(size.0), height.max(size.1));
    });
    size
}

/// `size` must be what [`measure`] gave. Unset pixels have register 0's colour, unless `transparent`.
pub(super) fn paint(
    data: &[u8],
    size: (u32, u32),
    registers: &mut Registers,
    transparent: bool,
) -> Bitmap {
    let width = size.0 as usize;
    let mut pixels = vec![[0_u8; 4]; width * size.1 as usize];
    let mut pen = registers[3];
    each_order(data, |order| match order {
        Order::Size(..) => {}
        Order::Colour(register, colour) => {
            pen = colour.unwrap_or(registers[register]);
            registers[register] = pen;
        }
        Order::Columns {
            x,
            y,
            count,
            mut bits,
        } => {
            let mut start = y as usize * width + x as usize;
            while bits != 0 {
                if bits & 1 != 0 {
                    pixels[start..start + count as usize].fill(pen);
                }
                (bits, start) = (bits >> 1, start + width);
            }
        }
    });
    if !transparent {
        for pixel in &mut pixels {
            if pixel[3] == 0 {
                *pixel = registers[0];
            }
        }
    }
    Bitmap::new(size, pixels.into_flattened(), 4)
}

/// The VT340's sixteen colours, and black after them.
pub(super) fn default_registers() -> Registers {
    #[rustfmt::skip]
    const VT340: [[u32; 3]; 16] = [
        [0, 0, 0], [20, 20, 80], [80, 13, 13], [20, 80, 20],
        [80, 20, 80], [20, 80, 80], [80, 80, 20], [53, 53, 53],
        [26, 26, 26], [33, 33, 60], [60, 26, 26], [33, 60, 33],
        [60, 33, 60], [33, 60, 60], [60, 60, 33], [80, 80, 80],
    ];
    let mut registers = [[0, 0, 0, 255]; REGISTERS];
    registers[..VT340.len()].copy_from_slice(&VT340.map(percent));
    registers
}

fn percent(colour: [u32; 3]) -> [u8; 4] {
    let [red, green, blue] = colour.map(|part| ((part.min(100) * 255 + 50) / 100) as u8);
    [red, green, blue, 255]
}

/// DEC's hue circle has blue at 0, red at 120 and green at 240.
fn hls(hue: u32, lightness: u32, saturation: u32) -> [u8; 4] {
    let [lightness, saturation] =
        [lightness, saturation].map(|part| f64::from(part.min(100)) / 100.0);
    let chroma = (1.0 - (2.0 * lightness - 1.0).abs()) * saturation;
    percent([120, 240, 0].map(|own_hue| {
        let apart = (hue % 360).abs_diff(own_hue);
        let share = (2.0 - f64::from(apart.min(360 - apart)) / 60.0).clamp(0.0, 1.0);
        ((lightness + chroma * (share - 0.5)) * 100.0).round() as u32
    }))
}
