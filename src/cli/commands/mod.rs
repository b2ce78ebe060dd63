//! One file for each computing command: its arguments and help, `run` for the command line, and `report`,
//! which `batch` calls too.

pub mod check;
pub mod height;
pub mod local;
pub mod periods;
pub mod prove;
pub mod regulator;
pub mod verify;
