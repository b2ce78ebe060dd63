//! Results as text, JSON, assignments for other programs, and pictures.
