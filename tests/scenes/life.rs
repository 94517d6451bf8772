//! The Life scene against Conway's rules.

use std::collections::{BTreeMap, BTreeSet};

use simtex::Updates;

use crate::rig::Rig;

type Cells = BTreeSet<(i32, i32)>;

fn living(rig: &mut Rig) -> Cells {
    rig.read("cells").iter().filter(|(_, cell)| cell.x == 255.0).map(|([x, y, _], _)| (x, y)).collect()
}

fn next(cells: &Cells) -> Cells {
    let mut neighbors = BTreeMap::new();
    for (x, y) in cells {
        for (dx, dy) in [(-1, -1), (0, -1), (1, -1), (-1, 0), (1, 0), (-1, 1), (0, 1), (1, 1)] {
            *neighbors.entry(((x + dx).rem_euclid(96), (y + dy).rem_euclid(54))).or_insert(0) += 1;
        }
    }
    neighbors.retain(|cell, count| *count == 3 || (*count == 2 && cells.contains(cell)));
    neighbors.into_keys().collect()
}

/// The scene after its first frame, which is shorter than a period: the image itself.
fn board() -> Rig {
    let mut rig = Rig::open("life", &["cells"]);
    rig.run(1);
    rig
}

#[test]
fn the_gun_emits_a_glider_every_thirty_generations() {
    let mut rig = board();
    rig.clock().delta = rig.get::<Updates>("cells").period;
    // A glider on its way to the eater, alone in a box with a margin of one cell.
    let glider = Cells::from([(46, 28), (47, 29), (48, 29), (46, 30), (47, 30)]);
    let in_box = |(x, y): &(i32, i32)| (45..=49).contains(x) && (27..=31).contains(y);

    let mut sightings = Vec::new();
    for generation in 1..=240 {
        rig.run(1);
        if living(&mut rig).into_iter().filter(in_box).eq(glider.iter().copied()) {
            sightings.push(generation);
        }
    }
    // The first two were already on their way in the image.
    assert_eq!(sightings, [30, 60, 90, 120, 150, 180, 210, 240]);
}

#[test]
fn follows_the_rules_at_twenty_five_generations_a_second() {
    let mut rig = board();
    let mut model = living(&mut rig);
    assert!(model.len() > 200, "the image was not read");
    // Long enough for a spaceship to cross the border.
    for _ in 0..3 {
        rig.run(60);
        model = (0..25).fold(model, |cells, _| next(&cells));
        assert_eq!(living(&mut rig), model);
    }
}
