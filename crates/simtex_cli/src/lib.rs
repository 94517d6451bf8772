//! The simtex command: render, check, plan and view self-simulating textures.
