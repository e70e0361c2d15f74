//! Pixels, made from the SVG so that the two cannot differ.

use resvg::tiny_skia::{Pixmap, Transform};
use resvg::usvg::{FontdbResolver, Options, Resolvers, Tree, fontdb};

use super::svg::{self, Picture};
use crate::chart::theme::{BOLD_FONT, REGULAR_FONT};
use crate::{Error, Result};

/// In pixels: full HD.
#[cfg(any(feature = "gui", test))]
pub const SLIDE_WIDTH: u32 = 1920;

pub fn encoded(pixels: &Pixmap) -> Result<Vec<u8>> {
    pixels.encode_png().map_err(fault)
}

pub fn pixels(picture: &Picture, width: u32) -> Result<Pixmap> {
    let mut fonts = fontdb::Database::new();
    fonts.load_font_data(REGULAR_FONT.to_vec());
    fonts.load_font_data(BOLD_FONT.to_vec());
    // For names in scripts that Inter lacks.
    fonts.load_system_fonts();
    let resolvers = Resolvers { font: &FontdbResolver::new(|| fonts), ..Resolvers::default() };
    rasterise(&svg::write(picture), width, &resolvers)
}

/// An SVG drawn `width` pixels wide.
pub fn rasterise(svg: &str, width: u32, resolvers: &Resolvers) -> Result<Pixmap> {
    let tree = Tree::from_str(svg, &Options::default(), resolvers).map_err(fault)?;
    let scale = width as f32 / tree.size().width();
    let height = (tree.size().height() * scale).round() as u32;
    let mut pixels = Pixmap::new(width, height).ok_or_else(|| fault("the picture has no size"))?;
    resvg::render(&tree, Transform::from_scale(scale, scale), &mut pixels.as_mut());
    Ok(pixels)
}

fn fault(cause: impl ToString) -> Error {
    Error::Internal(cause.to_string())
}
