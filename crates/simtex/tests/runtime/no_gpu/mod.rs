//! Scheduling, planning and checking, which need no adapter.

mod checking;
mod planning;
mod saving;
mod scheduling;
