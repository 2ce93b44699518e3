//! Base64 data that arrives in chunks.

use std::sync::Arc;

use base64::Engine;
use base64::engine::{DecodePaddingMode, GeneralPurpose, GeneralPurposeConfig};

use super::MAX_IMAGE_STRING;
use crate::screen::images::Refusal;

const BASE64: GeneralPurpose = GeneralPurpose::new(
    &base64::alphabet::STANDARD,
    GeneralPurposeConfig::new()
        .with_decode_padding_mode(DecodePaddingMode::Indifferent)
        .with_decode_allow_trailing_bits(true),
);

/// What a chunk costs besides its bytes.
const OVERHEAD: usize = 32;

/// The chunks so far, which clones of the emulator share.
#[derive(Clone, Default)]
pub(super) struct Payload {
    chunks: Vec<Arc<[u8]>>,
    cost: usize,
}

impl Payload {
    /// `truncated` says that the chunk itself was past the limit.
    pub(super) fn push(&mut self, chunk: &[u8], truncated: bool) {
        self.cost = self.cost.saturating_add(if truncated {
            usize::MAX
        } else {
            chunk.len() + OVERHEAD
        });
        if self.cost > MAX_IMAGE_STRING {
            self.chunks = Vec::new();
        } else {
            self.chunks.push(chunk.into());
        }
    }

    pub(super) fn decode(self) -> Result<Vec<u8>, Refusal> {
        if self.cost > MAX_IMAGE_STRING {
            return Err(too_long());
        }
        let mut text = self.chunks.concat();
        drop(self);
        if text.contains(&b'\n') {
            text.retain(|byte| !byte.is_ascii_whitespace());
        }
        // Some apps pad each chunk by itself.
        let mut bytes = Vec::with_capacity(text.len() / 4 * 3);
        for piece in text.split(|&byte| byte == b'=') {
            BASE64
                .decode_vec(piece, &mut bytes)
                .map_err(|_| Refusal::new("EINVAL", "its data is not base64"))?;
        }
        Ok(bytes)
    }
}

pub(super) fn too_long() -> Refusal {
    Refusal::new(
        "EFBIG",
        format!(
            "its data is past the limit of {} MiB",
            MAX_IMAGE_STRING >> 20
        ),
    )
}
