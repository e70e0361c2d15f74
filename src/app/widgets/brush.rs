//! A texture of soft-edged discs. With it, a dot or a stretch of line is two triangles, smooth edges included.

use eframe::egui::{self, Color32, ColorImage, Pos2, Rect, TextureHandle, TextureId, TextureOptions, pos2, vec2};

/// The discs, from the sharpest edge to the softest. A white tile comes first, for whatever egui draws without texture.
const DISCS: usize = 16;
const TILE: usize = 32;
/// In texels. The margin keeps neighbouring discs apart.
const RADIUS: f32 = TILE as f32 / 2.0 - 1.0;

/// Where a mark of some size finds its disc.
#[derive(Clone, Copy)]
pub struct Tip {
    /// The square around the disc, in the texture's coordinates.
    pub square: Rect,
    /// How far the mark reaches from its middle, soft edge included.
    pub reach: f32,
}

impl Tip {
    /// For a mark that is `radius` points to its edge, which is to fade over about a `pixel`.
    pub fn new(radius: f32, pixel: f32) -> Self {
        let disc = (DISCS as f32 * pixel / (radius + pixel / 2.0)).round().clamp(1.0, DISCS as f32);
        let tile = vec2(1.0 / (DISCS + 1) as f32, 1.0);
        let square = Rect::from_center_size(pos2((disc + 0.5) * tile.x, 0.5), tile * 2.0 * RADIUS / TILE as f32);
        Self { square, reach: radius / (1.0 - disc / DISCS as f32 / 2.0) }
    }
}

/// The texture, which is made on first use and lives as long as the window.
pub fn texture(window: &egui::Context) -> TextureId {
    let id = egui::Id::unique("brush");
    window.data(|data| data.get_temp::<TextureHandle>(id).map(|handle| handle.id())).unwrap_or_else(|| {
        let handle = window.load_texture("brush", image(), TextureOptions::LINEAR);
        window.data_mut(|data| data.insert_temp(id, handle.clone()));
        handle.id()
    })
}

fn image() -> ColorImage {
    let width = (DISCS + 1) * TILE;
    let texel = |place: usize| {
        let (disc, middle) = (place % width / TILE, TILE as f32 / 2.0 - 0.5);
        let distance = Pos2::new((place % TILE) as f32, (place / width) as f32).distance(pos2(middle, middle));
        let cover = if disc == 0 { 1.0 } else { (1.0 - distance / RADIUS) * DISCS as f32 / disc as f32 };
        Color32::from_white_alpha((255.0 * cover.clamp(0.0, 1.0)).round() as u8)
    };
    ColorImage::new([width, TILE], (0..width * TILE).map(texel).collect())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_line_holds_as_much_ink_as_it_is_wide() {
        let image = image();
        for radius in [0.5, 0.85, 1.6, 4.0, 12.0] {
            let Tip { square, reach } = Tip::new(radius, 1.0);
            let columns = [square.left(), square.right()].map(|edge| (edge * image.width() as f32).round() as usize);
            let cover = (columns[0]..columns[1]).map(|column| f32::from(image[(column, TILE / 2)].a()) / 255.0);
            let ink = cover.sum::<f32>() * reach / RADIUS;
            assert!((ink / (2.0 * radius) - 1.0).abs() < 0.02, "{radius}: {ink}");
        }
    }
}
