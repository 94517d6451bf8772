//! What a drag of the brush leaves on a texture.

use simtex::glam::Vec2;
use simtex::{Gpu, Library, Scene, Simulation};
use simtex_live::{Brush, Look, Session, Stroke};

const SCENE: &str = r#"(textures: {"box": (size: Cube(32), update: (mode: OnDemand),
    material: (shader: "s.wgsl", passes: {"line": (blend: Add), "dab": (blend: Add)}))})"#;
const SHADER: &str = "
    import simtex::brush::stroke_distance;
    @fragment fn line(in: Fragment) -> @location(0) vec4f { return vec4f(step(stroke_distance(in), 1.0)); }
    @fragment fn dab(in: Fragment) -> @location(0) vec4f { return vec4f(1.0); }";

#[test]
fn a_drag_leaves_no_gap_and_stays_on_the_face_on_show() {
    let gpu = Gpu::headless().unwrap();
    // Dabs overlap by half, and a line is drawn once.
    for (pass, coats) in [("line", 1.0), ("dab", 2.0)] {
        let mut simulation = Simulation::new(&gpu);
        simulation.world_mut().resource_mut::<Library>().insert("s.wgsl", SHADER);
        let mut session = Session::new(simulation, Scene::parse(SCENE, "box.ron").unwrap());
        assert_eq!(session.step(false), []);
        session.list_textures();
        let cube = session.output().unwrap().clone();
        let (brush, mut look) =
            (Brush { width: 0.125, ..Brush::new(&cube, pass) }, Look::new(&cube.settings));
        look.layer = 4;

        let mut stroke = Stroke::default();
        for x in [0.125, 0.875] {
            brush.paint(&mut session, &mut stroke, Vec2::new(x, 0.5), cube.settings.size, &look);
        }
        assert_eq!(session.step(false), []);
        let texels = session.simulation.read(cube.entity).unwrap();
        for (face, x) in (0..6).flat_map(|face| (8..24).map(move |x| (face, x))) {
            let expected = if face == 4 { coats } else { 0.0 };
            assert_eq!(texels.get(x, 16, face).unwrap()[0], expected, "`{pass}` at {x} on face {face}");
        }
    }
}
