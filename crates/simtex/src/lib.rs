//! Textures that simulate themselves: custom render textures for wgpu and bevy_ecs.
