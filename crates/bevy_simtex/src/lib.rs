//! Textures that simulate themselves, as ordinary Bevy images.
