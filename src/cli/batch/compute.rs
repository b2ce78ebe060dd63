//! One row as the arguments of its command. A row's own field and prime take the place of the command line's.

use std::path::{Path, PathBuf};

use hhcert::{Curve, report::Report};

use super::{arguments::BatchArguments, input::Row, task::Task};
use crate::cli::{
    commands::{
        bsd, generators, height, lfunction,
        local::{self, LocalFlags},
        periods, points, prove, regulator, torsion, verify,
    },
    failure::{Failure, Fallible},
    paths::is_standard_input,
    shared::Shared,
    subject, values,
};

pub fn report(row: &Row, batch: &BatchArguments, shared: &Shared) -> Fallible<Report> {
    match batch.task {
        Task::Height => {
            let point = only_point(row)?;
            height::report(&curve(row, shared)?, point, &batch.check, shared)
        }
        Task::Regulator => regulator::report(&curve(row, shared)?, &row.points, &batch.check, shared),
        Task::Torsion => torsion::report(&curve(row, shared)?, shared),
        Task::Points => points::report(&curve(row, shared)?, &batch.height.clone().unwrap_or_default(), shared),
        Task::Generators => {
            let path = certificate_to_write(row, batch);
            generators::report(&curve(row, shared)?, &row.points, path.as_deref(), &batch.prove.check, shared)
        }
        Task::Lfunction => lfunction::report(&curve(row, shared)?, &shared.options()),
        Task::Bsd => {
            let path = certificate_to_write(row, batch);
            bsd::report(&curve(row, shared)?, &row.points, path.as_deref(), &batch.prove.check, shared.options())
        }
        Task::Prove => {
            let path = certificate_to_write(row, batch).unwrap_or_default();
            prove::report(&curve(row, shared)?, &row.points, &batch.prove, &path, shared)
        }
        Task::Verify => verify::report(certificate_to_read(row)?, shared),
        Task::Local => {
            let flags = local_flags(row, batch)?;
            local::report(&curve(row, shared)?, &flags, None, shared)
        }
        Task::Periods => periods::report(&curve(row, shared)?, shared),
    }
}

fn curve(row: &Row, shared: &Shared) -> Fallible<Curve> {
    let field = row.field.as_deref().or(shared.field.as_deref());
    subject::curve(field, &row.subject)
}

fn only_point(row: &Row) -> Fallible<&str> {
    match row.points.as_slice() {
        [point] => Ok(point),
        points => Err(Failure::input(format!("height needs one point, and the row has {}", points.len()))),
    }
}

fn certificate_to_write(row: &Row, batch: &BatchArguments) -> Option<PathBuf> {
    Some(batch.certificates.as_ref()?.join(format!("{}.json", row.number)))
}

fn certificate_to_read(row: &Row) -> Fallible<&Path> {
    let path = Path::new(&row.subject);
    if is_standard_input(path) {
        return Err(Failure::input("a row cannot name standard input"));
    }
    Ok(path)
}

fn local_flags(row: &Row, batch: &BatchArguments) -> Fallible<LocalFlags> {
    let mut flags = batch.local.clone();
    if let Some(text) = &row.prime {
        let prime = values::integer(text).map_err(|error| Failure::input(error).about("prime"))?;
        flags.prime = Some(prime);
    }
    Ok(flags)
}
