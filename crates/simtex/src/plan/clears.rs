//! Makes a clear the load operation of the render pass that follows it, which saves a pass and a load.

use bevy_platform::collections::HashMap;

use super::{Load, Plan, Step, TextureRef};

pub(super) fn fold_clears(plan: &mut Plan) {
    let is_clear = |step: &Step| matches!(step, Step::Pass(pass) if pass.draws.is_empty());
    let mut open = plan.part.steps.end..plan.steps.len();
    let Some(first) = open.find(|&index| is_clear(&plan.steps[index].1)) else { return };
    // The steps that cleared each layer of a texture, for as long as nothing has looked at it.
    let mut unseen = HashMap::<TextureRef, HashMap<u32, usize>>::default();
    let mut is_folded = vec![false; plan.steps.len()];
    for index in first..plan.steps.len() {
        let (owner, ref step) = plan.steps[index];
        plan.for_each_read(owner, step, |read| _ = unseen.remove(&read));
        let Step::Pass(pass) = step else {
            plan.for_each_write(owner, step, |written| _ = unseen.remove(&written));
            continue;
        };
        for attached in pass.attachments.clone().filter(|_| pass.mip == 0) {
            let texture = plan.attachments[attached].texture;
            if pass.draws.is_empty() {
                unseen.entry(texture).or_default().insert(pass.layer, index);
            } else if let Some(clear) = unseen.get_mut(&texture).and_then(|layers| layers.remove(&pass.layer))
                && let Step::Pass(cleared) = &plan.steps[clear].1
            {
                let load = plan.attachments[cleared.attachments.start].load;
                debug_assert!(matches!(load, Load::Clear(_)));
                (plan.attachments[attached].load, is_folded[clear]) = (load, true);
            }
        }
    }
    let mut is_folded = is_folded.into_iter();
    plan.steps.retain(|_| is_folded.next() == Some(false));
}
