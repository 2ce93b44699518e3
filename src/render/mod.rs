//! A screen as text, JSON or SVG.
