//! One file for each computing command: its arguments and help, `run` for the command line, and `report`,
//! which `batch` calls too.

pub mod bsd;
pub mod check;
pub mod generators;
pub mod height;
pub mod lfunction;
pub mod local;
pub mod periods;
pub mod points;
pub mod prove;
pub mod regulator;
pub mod torsion;
pub mod traces;
pub mod verify;
