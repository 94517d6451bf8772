//! Records a dispatch of the author's kernel.

use bevy_ecs::prelude::*;

use super::Backend;
use super::encoder::Encoder;
use super::pipelines::Stages;
use crate::plan::Dispatch;
use crate::report::Error;

impl<'a> Encoder<'a> {
    pub fn dispatch_kernel(&mut self, entity: Entity, planned: &'a Dispatch) -> Result<(), Error> {
        let written = &self.plan.attachments[planned.attachments.clone()];
        let call = self.bind(entity, planned.work, &planned.call, written, planned.mip)?;
        let Stages::Compute(pipeline) = &call.pass.pipeline.stages else {
            return Err(Error::gpu("a pass cannot be dispatched"));
        };
        let Backend { factory, commands, .. } = self.backend;
        let pass = commands.compute_pass(factory, &call.pass.label);
        pass.insert_debug_marker(&call.pass.label);
        pass.set_pipeline(pipeline);
        call.groups().for_each(|(index, group, offsets)| pass.set_bind_group(index, group, offsets));
        match &call.arguments {
            Some((arguments, offset)) => pass.dispatch_workgroups_indirect(arguments, *offset),
            None => {
                pass.dispatch_workgroups(planned.workgroups.x, planned.workgroups.y, planned.workgroups.z)
            }
        }
        Ok(())
    }
}
