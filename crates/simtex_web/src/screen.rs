//! A canvas that shows one texture.

use serde::Deserialize;
use simtex::glam::{UVec2, Vec2};
use simtex::wgpu::{self, CurrentSurfaceTexture};
use simtex::{Gpu, Region, Texels};
use simtex_live::{Brush, Channel, Look, Pictures, Session, Stroke, Summary, Texture};
use wasm_bindgen::prelude::*;

/// What the page wants to see. Whatever it leaves out is chosen for it.
#[derive(Default, Deserialize)]
#[serde(default, rename_all = "camelCase")]
pub struct Wish {
    texture: Option<String>,
    channels: Option<String>,
    layer: Option<u32>,
    mip: u32,
    range: Option<[f64; 2]>,
    max_size: Option<u32>,
}

#[wasm_bindgen]
pub struct Screen {
    surface: wgpu::Surface<'static>,
    size: UVec2,
    wish: Wish,
    /// The range that the latest survey found, for a texture of data.
    found_range: Option<[f64; 2]>,
    stroke: Stroke,
}

#[wasm_bindgen]
impl Screen {
    pub fn show(&mut self, wish: &str) -> Result<(), JsError> {
        (self.wish, self.found_range) = (serde_json::from_str(wish)?, None);
        Ok(())
    }

    #[wasm_bindgen(js_name = endStroke)]
    pub fn end_stroke(&mut self) {
        self.stroke.last = None;
    }
}

impl Screen {
    pub fn new(surface: wgpu::Surface<'static>) -> Self {
        Self {
            surface,
            size: UVec2::ZERO,
            wish: Wish::default(),
            found_range: None,
            stroke: Stroke::default(),
        }
    }

    /// The scene's output stands in for a texture that an edit has taken away. A buffer has no picture.
    fn subject<'s>(&self, session: &'s Session) -> Option<(&'s Texture, Look)> {
        let Wish { texture, channels, layer, mip, range, .. } = &self.wish;
        let texture = texture.as_ref().and_then(|name| session.find(name)).or_else(|| session.output());
        let texture = texture.filter(|texture| !texture.is_buffer)?;
        let (mut look, format) = (Look::new(&texture.settings), texture.settings.format);
        let is_wanted = |channel: &Channel| Some(channel.label(format)) == channels.as_deref();
        look.channel = Channel::all(format).into_iter().find(is_wanted).unwrap_or(look.channel);
        (look.layer, look.mip) = (layer.unwrap_or(look.layer), *mip);
        look.auto_range &= range.is_none();
        look.range = range.or(self.found_range.filter(|_| look.auto_range)).unwrap_or(look.range);
        look.fit(&texture.settings);
        Some((texture, look))
    }

    /// The texels to find a range from, if the picture needs one.
    pub fn survey(&self, session: &Session) -> Option<(Texture, Region)> {
        let (texture, look) = self.subject(session).filter(|(_, look)| look.auto_range)?;
        Some((texture.clone(), look.narrow(Region::default())))
    }

    pub fn fit_range(&mut self, session: &Session, texels: &Texels) {
        if let Some((texture, look)) = self.subject(session) {
            self.found_range = Summary::of(texels).range(look.channel.ranged(texture.settings.format));
        }
    }

    /// Carries a stroke on to this place in the picture. False if the scene has nothing to stamp with.
    pub fn paint(&mut self, session: &mut Session, to: Vec2) -> bool {
        let Some((shown, look)) = self.subject(session) else { return false };
        let Some(brush) = Brush::guess(session, shown) else { return false };
        let size = shown.settings.size;
        brush.paint(session, &mut self.stroke, to, size, &look);
        true
    }

    /// Gives the canvas a pixel for each texel, up to the size wished for. CSS does the rest of the scaling.
    pub fn draw(
        &mut self,
        gpu: &Gpu,
        format: wgpu::TextureFormat,
        pictures: &mut Pictures,
        session: &Session,
    ) {
        let Some((texture, look)) = self.subject(session) else { return };
        let texels = look.extent(&texture.settings).truncate().as_vec2();
        let scale = self.wish.max_size.map_or(1.0, |most| (most as f32 / texels.max_element()).min(1.0));
        let pixels = (texels * scale).round().max(Vec2::ONE);
        let Some(picture) = pictures.prepare(session.world(), texture, &look, Vec2::ZERO, pixels) else {
            return;
        };
        let Some(frame) = self.acquire(gpu, format, pixels.as_uvec2()) else { return };
        let (label, view) = (Some("simtex canvas"), frame.texture.create_view(&Default::default()));
        let target = wgpu::RenderPassColorAttachment {
            view: &view,
            depth_slice: None,
            resolve_target: None,
            ops: wgpu::Operations::default(),
        };
        let mut encoder = gpu.device().create_command_encoder(&wgpu::CommandEncoderDescriptor { label });
        let color_attachments = &[Some(target)];
        let descriptor = wgpu::RenderPassDescriptor { label, color_attachments, ..Default::default() };
        picture.draw(&mut encoder.begin_render_pass(&descriptor));
        gpu.queue().submit([encoder.finish()]);
        frame.present();
    }

    fn acquire(
        &mut self,
        gpu: &Gpu,
        format: wgpu::TextureFormat,
        size: UVec2,
    ) -> Option<wgpu::SurfaceTexture> {
        if size != self.size {
            let config = self.surface.get_default_config(gpu.adapter(), size.x, size.y)?;
            self.surface.configure(gpu.device(), &wgpu::SurfaceConfiguration { format, ..config });
            self.size = size;
        }
        match self.surface.get_current_texture() {
            CurrentSurfaceTexture::Success(frame) | CurrentSurfaceTexture::Suboptimal(frame) => Some(frame),
            _ => None,
        }
    }
}
