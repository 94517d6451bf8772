//! What makes a zone invalid.

use crate::settings::{MAX_ZONES, Mips, TextureSize, Zone};

pub(crate) fn check_zone(zone: &Zone, size: TextureSize, mips: Mips) -> Result<(), String> {
    check_numbers(zone)?;
    check_line(zone)?;
    check_ranges(zone, size, mips)
}

fn check_numbers(zone: &Zone) -> Result<(), String> {
    let centers = zone.center.into_iter().flat_map(|center| center.to_array()).chain(zone.center_z);
    let sizes = zone.size.into_iter().flat_map(|size| size.to_array()).chain(zone.size_z);
    let named = (centers.map(|number| ("center", number)))
        .chain(sizes.map(|number| ("size", number)))
        .chain([("rotation", zone.rotation)])
        .chain(zone.from.into_iter().flat_map(|from| from.to_array()).map(|number| ("from", number)))
        .chain(zone.to.into_iter().flat_map(|to| to.to_array()).map(|number| ("to", number)))
        .chain(zone.width.map(|number| ("width", number)))
        .chain(zone.data.to_array().map(|number| ("data", number)));
    for (field, number) in named {
        if !number.is_finite() {
            return Err(format!("`{field}` holds {number}; it must be a finite number"));
        }
        if matches!(field, "size" | "width") && number < 0.0 {
            return Err(format!(
                "`{field}` holds {number}; a {field} is the full extent, and cannot be negative"
            ));
        }
    }
    Ok(())
}

fn check_line(zone: &Zone) -> Result<(), String> {
    let line = [("from", zone.from.is_some()), ("to", zone.to.is_some()), ("width", zone.width.is_some())];
    let rectangle = [
        ("center", zone.center.is_some()),
        ("size", zone.size.is_some()),
        ("rotation", zone.rotation != 0.0),
    ];
    let first = |fields: [(&'static str, bool); 3], wanted: bool| {
        fields.into_iter().find_map(|(field, is_set)| (is_set == wanted).then_some(field))
    };
    match (first(line, true), first(line, false), first(rectangle, true)) {
        (Some(given), Some(missing), _) => {
            Err(format!("it has `{given}` but no `{missing}`; a line needs `from`, `to` and `width`"))
        }
        (Some(_), None, Some(extra)) => {
            Err(format!("`from`, `to` and `width` take the place of `{extra}`; leave it out"))
        }
        _ => Ok(()),
    }
}

fn check_ranges(
    &Zone { mip, layer, repeat, .. }: &Zone,
    size: TextureSize,
    mips: Mips,
) -> Result<(), String> {
    let (last_mip, layers) = (size.full_mip_count() - 1, size.mip_extent(mip).z);
    if mip > 0 && mips != Mips::Manual {
        Err(format!("`mip` is {mip}, but the texture has `mips: {mips:?}`; set `mips: Manual` to draw them"))
    } else if mip > last_mip {
        Err(format!("`mip` is {mip}; for {size:?} it must be from 0 to {last_mip}"))
    } else if let Some(layer) = layer.filter(|&layer| layer >= layers) {
        let level = if mip > 0 { format!("mip {mip} of ") } else { String::new() };
        Err(format!(
            "`layer` is {layer}; for {level}{size:?} it must be from 0 to {}",
            layers.saturating_sub(1)
        ))
    } else if !(1..=MAX_ZONES).contains(&(repeat as usize)) {
        Err(format!("`repeat` is {repeat}; it must be from 1 to {MAX_ZONES}"))
    } else {
        Ok(())
    }
}
