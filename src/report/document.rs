//! A whole report: the curve, followed by one kind of result. Its constructors are in `kinds/`.

use std::sync::Arc;

use serde::{Serialize, Serializer};
use serde_json::Value;

use super::{
    content::{Content, Context},
    export::{self, Assignments, Format},
    fields::Fields,
    option_names::OptionNames,
    outcome::Outcome,
    table::Table,
};
use crate::{Curve, SelfCheck};

/// A result together with its curve, ready to be written out. It serialises as its [JSON](Report::json).
#[derive(Clone, Debug)]
#[must_use]
pub struct Report {
    context: Context,
    content: Arc<dyn Content>,
    check: Option<SelfCheck>,
    saved_traces: Option<String>,
    obstacle: Option<String>,
}

impl Report {
    pub(super) fn new(curve: &Curve, content: impl Content + 'static) -> Self {
        let context = Context { curve: curve.clone(), names: OptionNames::default() };
        Self { context, content: Arc::new(content), check: None, saved_traces: None, obstacle: None }
    }

    /// The same report, which names these options where one of them would get further.
    pub fn with_option_names(mut self, names: OptionNames) -> Self {
        self.context.names = names;
        self
    }

    /// The same report, which says how far the checker confirmed it.
    pub fn with_self_check(self, check: SelfCheck) -> Self {
        Self { check: Some(check), ..self }
    }

    /// The same report, which says that its L-values rest on the traces that were saved in this file.
    pub fn with_saved_traces(self, file: &str) -> Self {
        Self { saved_traces: Some(file.into()), ..self }
    }

    /// The same report, as a part of something that was not reached for this reason.
    pub fn with_obstacle(self, reason: &str) -> Self {
        Self { obstacle: Some(reason.into()), ..self }
    }

    /// Lines for people to read. Their wording and layout may change from one release to the next.
    pub fn text(&self) -> String {
        let curve = &self.context.curve;
        let mut heading = Table::default();
        heading.add("curve", curve);
        if self.context.is_over_number_field() {
            heading.add("field", format!("Q(a), where {} = 0", curve.field()));
        }
        heading.add("genus", curve.genus());
        self.content.heading(&self.context, &mut heading);
        if let Some(check) = self.check {
            heading.add("checked", check);
        }
        if let Some(file) = &self.saved_traces {
            heading.add("assumed", format!("the traces in {file} are right; a few were counted again"));
        }
        heading.text() + &self.content.body(&self.context)
    }

    /// One JSON object, on one line. Later releases only add fields to it.
    pub fn json(&self) -> String {
        self.json_object().to_string()
    }

    /// The curve and the main values, to paste into another program.
    pub fn export(&self, format: Format) -> String {
        let mut values = Assignments::default();
        self.content.export(&self.context, &mut values);
        export::script(format, &self.context.curve, &values)
    }

    /// Whether the result is all that was asked for.
    pub fn outcome(&self) -> Outcome {
        match &self.obstacle {
            Some(reason) => Outcome::Undecided(reason.clone()),
            None => self.content.outcome(&self.context),
        }
    }

    fn json_object(&self) -> Value {
        let curve = &self.context.curve;
        let mut fields = Fields::default();
        fields.add("curve", curve.to_string());
        fields.add("genus", curve.genus());
        if self.context.is_over_number_field() {
            fields.add("field", curve.field().to_string());
        }
        self.content.json(&self.context, &mut fields);
        if let Some(check) = self.check {
            fields.add("check", check);
        }
        if let Some(file) = &self.saved_traces {
            fields.add("assumed_traces", file);
        }
        fields.into_object()
    }
}

impl Serialize for Report {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        self.json_object().serialize(serializer)
    }
}
