//! Pixels, and reading and writing them as PNG.

use std::io::Cursor;
use std::sync::OnceLock;

/// The most pixels in one image.
pub(crate) const MAX_PIXELS: u64 = 4096 * 4096;
/// The most pixels, and the most cells, along one side of an image.
pub(crate) const MAX_SIDE: u32 = 10_000;

/// Why an image is not shown.
pub(crate) struct Refusal {
    /// The error code of the kitty protocol.
    pub(crate) code: &'static str,
    pub(crate) reason: String,
}

impl Refusal {
    pub(crate) fn new(code: &'static str, reason: impl Into<String>) -> Self {
        Self {
            code,
            reason: reason.into(),
        }
    }
}

pub(crate) struct Bitmap {
    pub(crate) size: (u32, u32),
    /// Four bytes a pixel, row by row.
    rgba: Vec<u8>,
    digest: OnceLock<u32>,
}

impl Bitmap {
    /// The number of pixels in an image of this size, if there may be one.
    pub(crate) fn check((width, height): (u32, u32)) -> Result<usize, Refusal> {
        let pixels = u64::from(width) * u64::from(height);
        if pixels == 0 {
            return Err(Refusal::new("EINVAL", "it has no pixels"));
        }
        if pixels > MAX_PIXELS || width.max(height) > MAX_SIDE {
            let reason = format!(
                "{width}x{height} is past the limit of {MAX_PIXELS} pixels, and {MAX_SIDE} a side"
            );
            return Err(Refusal::new("EFBIG", reason));
        }
        Ok(pixels as usize)
    }

    /// Takes pixels of 1 to 4 bytes each: grey, grey and alpha, RGB, or RGBA.
    pub(crate) fn new(size: (u32, u32), bytes: Vec<u8>, channels: usize) -> Self {
        let rgba = if channels == 4 {
            bytes
        } else {
            let mut rgba = Vec::with_capacity(bytes.len() / channels * 4);
            for pixel in bytes.chunks_exact(channels) {
                rgba.extend_from_slice(&match *pixel {
                    [red, green, blue] => [red, green, blue, 255],
                    [grey, alpha] => [grey, grey, grey, alpha],
                    _ => [pixel[0], pixel[0], pixel[0], 255],
                });
            }
            rgba
        };
        Self {
            size,
            rgba,
            digest: OnceLock::new(),
        }
    }

    pub(crate) fn from_png(bytes: &[u8]) -> Result<Self, Refusal> {
        let bad = |error: png::DecodingError| {
            Refusal::new(
                "EBADPNG",
                format!(
                    "it is not a whole PNG: {}",
                    error.to_string().escape_default()
                ),
            )
        };
        let mut decoder = png::Decoder::new(Cursor::new(bytes));
        decoder.set_transformations(png::Transformations::normalize_to_color8());
        decoder.set_ignore_text_chunk(true);
        decoder.set_ignore_iccp_chunk(true);
        let size = decoder.read_header_info().map_err(bad)?.size();
        let pixels = Self::check(size)?;
        let mut reader = decoder.read_info().map_err(bad)?;
        let channels = reader.output_color_type().0.samples();
        let mut bytes = vec![0; pixels * channels];
        reader.next_frame(&mut bytes).map_err(bad)?;
        Ok(Self::new(size, bytes, channels))
    }

    /// The bytes that it holds.
    pub(crate) fn memory(&self) -> usize {
        self.rgba.len()
    }

    /// `width` pixels from `(x, y)` on, which must be in the image.
    pub(crate) fn run(&self, x: u32, y: u32, width: u32) -> &[u8] {
        &self.rgba[(y as usize * self.size.0 as usize + x as usize) * 4..][..width as usize * 4]
    }

    /// The 32-bit FNV-1a hash of the pixels. Snapshots hold it, so it must never change.
    pub(super) fn digest(&self) -> u32 {
        *self.digest.get_or_init(|| {
            let mut hash = 0x811c_9dc5_u32;
            for &byte in &self.rgba {
                hash = (hash ^ u32::from(byte)).wrapping_mul(0x0100_0193);
            }
            hash
        })
    }
}

impl PartialEq for Bitmap {
    fn eq(&self, other: &Self) -> bool {
        std::ptr::eq(self, other) || self.size == other.size && self.rgba == other.rgba
    }
}
