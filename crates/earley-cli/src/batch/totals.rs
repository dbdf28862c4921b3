//! What a batch has gathered from its sentences, and how `--resume` keeps that.

use std::sync::Arc;

use serde::de::DeserializeOwned;
use serde::{Deserialize, Serialize};
use serde_json::Value;

use crate::input::Origin;

#[derive(Default)]
pub(super) struct BatchTotals<T> {
    /// The origin of the table's first sentence, whose columns are in the header.
    pub(super) origin: Option<Arc<Origin>>,
    /// The command's own totals.
    pub(super) own: T,
}

impl<T: Serialize + DeserializeOwned> BatchTotals<T> {
    /// The field `totals` of the state's file. For `search` it is `{"origin": …, "matches": 2, …}`. For `count`, which has
    /// no totals of its own, it is the origin alone. For `test`, which has no table, it is one number.
    pub(super) fn saved(&self) -> Value {
        let origin = serde_json::to_value(&self.origin).unwrap_or_default();
        match serde_json::to_value(&self.own).unwrap_or_default() {
            Value::Null => origin,
            Value::Object(own) => [("origin".to_owned(), origin)]
                .into_iter()
                .chain(own)
                .collect(),
            own => own,
        }
    }

    pub(super) fn restored(saved: &Value) -> serde_json::Result<Self> {
        let (origin, own) = match T::deserialize(&Value::Null) {
            Ok(nothing) => (saved, nothing),
            Err(_) => (&saved["origin"], T::deserialize(saved)?),
        };
        let origin = Option::deserialize(origin)?;
        Ok(Self { origin, own })
    }
}
