//! The frame as a target for `embedded-graphics`.

use core::convert::Infallible;

use embedded_graphics_core::Pixel;
use embedded_graphics_core::pixelcolor::BinaryColor;
use embedded_graphics_core::prelude::{Dimensions, DrawTarget, OriginDimensions, PointsIter, Size};
use embedded_graphics_core::primitives::Rectangle;

use crate::Frame;

impl OriginDimensions for Frame {
    fn size(&self) -> Size {
        Size::new(Self::WIDTH.into(), Self::HEIGHT.into())
    }
}

impl DrawTarget for Frame {
    type Color = BinaryColor;
    type Error = Infallible;

    fn draw_iter<I>(&mut self, pixels: I) -> Result<(), Infallible>
    where
        I: IntoIterator<Item = Pixel<BinaryColor>>,
    {
        for Pixel(point, color) in pixels {
            if let (Ok(x), Ok(y)) = (point.x.try_into(), point.y.try_into()) {
                self.set(x, y, color.is_on());
            }
        }
        Ok(())
    }

    fn fill_solid(&mut self, area: &Rectangle, color: BinaryColor) -> Result<(), Infallible> {
        let visible = area.intersection(&self.bounding_box());
        self.draw_iter(visible.points().map(|point| Pixel(point, color)))
    }
}
