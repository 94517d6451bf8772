//! Takes the requests that read texels back after the frame's work: the host's reads, and saves.

use bevy_ecs::prelude::*;

use super::{Due, DueRead, Recipient, take_saves};
use crate::prepare::Storage;
use crate::report::{Error, Health};
use crate::settings::{Region, Requests};

pub(super) const NO_TEXELS: &str = "a group has no texels to stamp or read; ask one of its members";

pub(crate) fn find_due_reads(
    mut entities: Query<(Entity, &mut Requests, &mut Health, Option<&Storage>)>,
    mut due: ResMut<Due>,
) {
    due.reads.clear();
    for (resource, mut requests, mut health, storage) in
        entities.iter_mut().filter(|(_, it, ..)| !it.is_empty())
    {
        let (is_running, layout) = (health.is_running(), storage.and_then(|it| Some(it.allocation?.layout)));
        let read = |region: Region, recipient| {
            Ok(DueRead { resource, region, size: region.check(&layout.ok_or(NO_TEXELS)?)?, recipient })
        };
        for (id, place) in requests.reads.extract_if(.., |_| is_running) {
            match layout.map(|layout| read(place.region(&layout)?, Recipient::Host(id))) {
                Some(Ok(read)) => due.reads.push(read),
                Some(Err::<_, String>(cause)) => {
                    health.failed_reads.push((id, Error::request(cause).within("readback")))
                }
                None => health.failed_reads.push((id, Error::request(NO_TEXELS))),
            }
        }
        for reply in take_saves(&mut requests) {
            let mips = 0..layout.filter(|_| is_running).map_or(0, |layout| layout.mip_count);
            due.reads.extend(
                mips.flat_map(|mip| read(Region::default().with_mip(mip), Recipient::Save(reply.clone()))),
            );
            due.saves.push((resource, reply));
        }
    }
}
