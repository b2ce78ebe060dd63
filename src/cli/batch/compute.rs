//! One row as the arguments of its command. A row's own field and prime take the place of the command line's.

use std::path::{Path, PathBuf};

use hhcert::report::Report;

use super::{arguments::BatchArguments, code::Subject, input::Row, task::Task};
use crate::cli::{
    commands::{
        bsd, generators, height, lfunction,
        local::{self, LocalFlags},
        periods, points, prove, regulator, torsion, verify,
    },
    failure::{Failure, Fallible},
    paths::is_standard_input,
    shared::Shared,
    values,
};

pub fn report(row: &Row, batch: &BatchArguments, shared: &Shared) -> Fallible<Report> {
    let field = row.field.as_deref().or(shared.field.as_deref());
    let with_points = || Subject::read(field, &row.subject, &row.points);
    let curve_alone = || Subject::read_curve(field, &row.subject, &row.points);
    let certificate = certificate_to_write(row, batch);
    match batch.task {
        Task::Height => {
            let Subject { curve, points } = with_points()?;
            height::report(&curve, only_point(&points)?, &batch.check, shared)
        }
        Task::Regulator => {
            let Subject { curve, points } = with_points()?;
            regulator::report(&curve, &points, &batch.check, shared)
        }
        Task::Torsion => torsion::report(&curve_alone()?, shared),
        Task::Points => points::report(&curve_alone()?, &batch.height.clone().unwrap_or_default(), shared),
        Task::Generators => {
            let Subject { curve, points } = with_points()?;
            generators::report(&curve, &points, certificate.as_deref(), &batch.prove.check, shared)
        }
        Task::Lfunction => lfunction::report(&curve_alone()?, &shared.options()),
        Task::Bsd => {
            let Subject { curve, points } = with_points()?;
            bsd::report(&curve, &points, certificate.as_deref(), &batch.prove.check, shared.options())
        }
        Task::Prove => {
            let Subject { curve, points } = with_points()?;
            prove::report(&curve, &points, &batch.prove, &certificate.unwrap_or_default(), shared)
        }
        Task::Verify => verify::report(certificate_to_read(row)?, shared),
        Task::Local => {
            let flags = local_flags(row, batch)?;
            local::report(&curve_alone()?, &flags, None, shared)
        }
        Task::Periods => periods::report(&curve_alone()?, shared),
    }
}

fn only_point(points: &[String]) -> Fallible<&str> {
    match points {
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
