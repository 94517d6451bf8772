//! What the host is told: errors, warnings, and each texture's status and costs.
//!
//! The stages of a frame write what they find into a texture's [`Health`]. [`report_errors`] and
//! [`report_warnings`] turn that into its [`Status`] and into messages.

mod error;
mod failed_reads;
mod label;
mod repeats;
mod stats;
mod status;
mod warning;

pub use error::{Error, ErrorKind, Errors};
pub use failed_reads::ReadbackFailed;
pub(crate) use failed_reads::{abandon_reads, announce, report_failed_reads};
pub use label::DeclaredAt;
pub(crate) use label::{Labels, MaterialsDeclaredAt};
pub(crate) use repeats::Repeats;
pub use stats::{Counts, Stats};
pub use status::Status;
pub(crate) use status::{Health, report_errors, report_warnings};
pub(crate) use warning::Warnings;
pub use warning::{Warning, WarningKind};
