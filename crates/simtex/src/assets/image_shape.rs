//! What a picture is wanted as, and from that how it is cut into layers.

use simtex_shader::Shape;

use crate::settings::{ImageLayout, TextureSize};

/// What a picture is wanted as.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum ImageShape {
    /// A shader declares this shape, and takes any size.
    Binding(Shape),
    /// It initialises a texture of this size.
    Initial(TextureSize),
}

/// A picture of one layer.
#[derive(Clone, Copy)]
pub(super) struct Flat {
    pub width: u32,
    pub height: u32,
    /// How many layers the file says lie side by side.
    pub strip_layers: Option<u32>,
}

impl ImageShape {
    pub(super) fn shape(self) -> Shape {
        match self {
            Self::Binding(shape) => shape,
            Self::Initial(size) => size.shape(),
        }
    }

    /// How many layers are wanted, unless any number will do.
    fn layers(self) -> Option<u32> {
        match self {
            Self::Binding(Shape::D2) => Some(1),
            Self::Binding(Shape::Cube) => Some(6),
            Self::Binding(Shape::Array | Shape::D3) => None,
            Self::Initial(size) => Some(size.extent().z),
        }
    }

    /// How many layers of a file can be used. A volume blends any number of slices.
    pub(super) fn max_layers(self) -> Option<u32> {
        self.layers().filter(|_| self.shape() != Shape::D3)
    }

    /// The layout that was given or else the likeliest, with rows and columns counted and turned into grids.
    pub(super) fn layout_of(self, flat: Flat, given: Option<ImageLayout>) -> ImageLayout {
        let Flat { width, height, .. } = flat;
        let count = |length: u32, breadth: u32| self.layers().unwrap_or(length.div_ceil(breadth));
        match (given, self.guess(flat)) {
            (None, guess) => guess,
            (Some(ImageLayout::Row), row @ ImageLayout::Grid(_, 1)) => row,
            (Some(ImageLayout::Column), column @ ImageLayout::Grid(1, _)) => column,
            (Some(ImageLayout::Row), _) => ImageLayout::Grid(count(width, height), 1),
            (Some(ImageLayout::Column), _) => ImageLayout::Grid(1, count(height, width)),
            (Some(given), _) => given,
        }
    }

    /// Whether a picture without a given layout would go on every layer, though it has not even their proportions.
    pub(super) fn stretches_over_layers(self, flat: Flat) -> bool {
        let Self::Initial(size) = self else { return false };
        let [width, height, layers] = size.extent().as_u64vec3().to_array();
        let has_proportions = u64::from(flat.width) * height == u64::from(flat.height) * width;
        layers > 1 && !has_proportions && self.guess(flat) == ImageLayout::Single
    }

    fn guess(self, flat: Flat) -> ImageLayout {
        let (width, height) = (u64::from(flat.width), u64::from(flat.height));
        let is = |across: u64, down: u64| width * down == height * across;
        match (self, self.shape(), flat.strip_layers) {
            (_, Shape::D2, _) => ImageLayout::Single,
            (_, _, Some(layers)) => ImageLayout::Grid(layers, 1),
            (_, Shape::Cube, _) if is(6, 1) || is(1, 6) => squares(flat),
            (_, Shape::Cube, _) if is(4, 3) || is(3, 4) => ImageLayout::Cross,
            (_, Shape::Cube, _) if is(2, 1) => ImageLayout::Panorama,
            (_, Shape::Cube, _) => ImageLayout::Single,
            (Self::Binding(_), ..) => squares(flat),
            (Self::Initial(size), ..) => strip_for(size, flat),
        }
    }

    /// The texture that holds a picture of this size.
    pub(super) fn size_of(self, [width, height, layers]: [u32; 3]) -> Result<TextureSize, String> {
        match self {
            Self::Initial(_) | Self::Binding(Shape::D2) if layers == 1 => Ok(TextureSize::D2(width, height)),
            Self::Initial(TextureSize::D3(..)) | Self::Binding(Shape::D3) => {
                Ok(TextureSize::D3(width, height, layers))
            }
            // Not a cube even for a cube, so that each face is resampled from its own texels.
            Self::Initial(_) | Self::Binding(Shape::Array) => Ok(TextureSize::Array(width, height, layers)),
            Self::Binding(Shape::Cube) if width == height && matches!(layers, 1 | 6..) => {
                Ok(TextureSize::Cube(height))
            }
            Self::Binding(Shape::Cube) => Err(format!(
                "it is {width} x {height} x {layers}, but a cube needs six square faces; give a strip of 6:1 or 1:6, \
                 a cross of 4:3 or 3:4, a panorama of 2:1, or its `layout`"
            )),
            Self::Binding(Shape::D2) => Err(format!(
                "it has {layers} layers; declare the input as `texture_2d_array` or `texture_3d` to read them"
            )),
        }
    }
}

/// A row or a column of squares, if the picture is one.
fn squares(Flat { width, height, .. }: Flat) -> ImageLayout {
    let side = width.min(height);
    if width != height && width.is_multiple_of(side) && height.is_multiple_of(side) {
        ImageLayout::Grid(width / side, height / side)
    } else {
        ImageLayout::Single
    }
}

/// A picture for an array or a volume is a strip if its parts have the proportions of a layer, or are square.
fn strip_for(size: TextureSize, flat: Flat) -> ImageLayout {
    let [width, height, layers] = size.extent().to_array();
    let fits = |across: u32, down: u32| {
        flat.width.is_multiple_of(across)
            && flat.height.is_multiple_of(down)
            && u64::from(flat.width / across) * u64::from(height)
                == u64::from(flat.height / down) * u64::from(width)
    };
    if fits(1, 1) {
        return ImageLayout::Single;
    }
    if let Some((across, down)) =
        [(layers, 1), (1, layers)].into_iter().find(|&(across, down)| fits(across, down))
    {
        return ImageLayout::Grid(across, down);
    }
    match squares(flat) {
        // Two squares are more often a wide picture than a strip of another length.
        strip @ ImageLayout::Grid(across, down)
            if across * down == layers || (across * down > 2 && width == height) =>
        {
            strip
        }
        _ => ImageLayout::Single,
    }
}

#[cfg(test)]
mod tests {
    use ImageLayout::*;
    use ImageShape::*;
    use TextureSize::{Array, Cube, D2, D3};

    use super::*;

    #[test]
    fn proportions_tell_the_layout() {
        for (shape, (width, height), expected) in [
            (Initial(D2(4, 4)), (24, 4), Single),
            (Initial(Cube(8)), (12, 2), Grid(6, 1)),
            (Binding(Shape::Cube), (2, 12), Grid(1, 6)),
            (Initial(Cube(8)), (6, 8), Cross),
            (Initial(Cube(8)), (64, 32), Panorama),
            (Initial(Cube(8)), (16, 9), Single),
            (Binding(Shape::D3), (12, 4), Grid(3, 1)),
            (Binding(Shape::Array), (12, 5), Single),
            (Initial(Array(4, 2, 2)), (8, 4), Single),
            (Initial(Array(4, 2, 3)), (24, 4), Grid(3, 1)),
            (Initial(Array(4, 2, 3)), (2, 3), Grid(1, 3)),
            (Initial(D3(4, 2, 3)), (15, 5), Grid(3, 1)),
            (Initial(D3(4, 4, 2)), (4, 2), Grid(2, 1)),
            (Initial(D3(32, 32, 32)), (256, 16), Grid(16, 1)),
            (Initial(D3(32, 32, 32)), (512, 256), Single),
        ] {
            let flat = Flat { width, height, strip_layers: None };
            assert_eq!(shape.layout_of(flat, None), expected, "{shape:?} from {width} x {height}");
        }
    }

    #[test]
    fn a_given_layout_wins_and_a_recorded_strip_comes_next() {
        let flat = Flat { width: 12, height: 6, strip_layers: None };
        assert_eq!(Initial(Cube(4)).layout_of(flat, Some(Row)), Grid(6, 1));
        assert_eq!(Initial(Array(5, 5, 3)).layout_of(flat, Some(Column)), Grid(1, 3));
        let export = Flat { strip_layers: Some(3), ..flat };
        assert_eq!(Binding(Shape::Array).layout_of(export, None), Grid(3, 1));
        assert_eq!(Binding(Shape::Array).layout_of(export, Some(Single)), Single);
        assert_eq!(Binding(Shape::D2).layout_of(export, None), Single);
    }
}
