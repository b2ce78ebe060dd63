//! The form that every object of the file has.

/// Makes each of these types a part of the file, in which an unknown key is an error.
macro_rules! records {
    ($($item:item)*) => {$(
        #[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
        #[serde(deny_unknown_fields)]
        $item
    )*};
}

pub(super) use records;
