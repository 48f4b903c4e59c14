//! Tables whose entries the user names, such as `[emitters.sparks]`.

use super::{Field, Fields};

/// One kind of entry. Its fields' keys are those within the entry.
pub trait Entry: Fields + Default {
    const TABLE: &'static str;

    /// What an entry of this name starts as.
    fn called(_name: &str) -> Self {
        Self::default()
    }
}

/// Entries in the order in which they were first mentioned.
#[derive(Clone, Debug, PartialEq)]
pub struct Named<T>(Vec<(String, T)>);

/// What all such tables have in common.
pub trait Table: Fields {
    fn name(&self) -> &'static str;

    /// Adds an entry, unless it is there.
    fn mention(&mut self, name: &str);
}

impl<T> Default for Named<T> {
    fn default() -> Self {
        Self(Vec::new())
    }
}

impl<T> Named<T> {
    pub fn iter(&self) -> impl Iterator<Item = (&str, &T)> {
        self.0.iter().map(|(name, entry)| (&**name, entry))
    }

    /// Keeps the entries for which `keep` is true, and lets it change them.
    pub fn retain(&mut self, mut keep: impl FnMut(&mut T) -> bool) {
        self.0.retain_mut(|(_, entry)| keep(entry));
    }

    pub fn get_mut(&mut self, name: &str) -> Option<&mut T> {
        self.0
            .iter_mut()
            .find(|(known, _)| known == name)
            .map(|(_, entry)| entry)
    }

    pub fn get(&self, name: &str) -> Option<&T> {
        self.iter()
            .find(|(known, _)| *known == name)
            .map(|(_, entry)| entry)
    }
}

impl<T: Entry> Table for Named<T> {
    fn name(&self) -> &'static str {
        T::TABLE
    }

    fn mention(&mut self, name: &str) {
        if self.get(name).is_none() {
            self.0.push((name.to_owned(), T::called(name)));
        }
    }
}

impl<T: Entry> Fields for Named<T> {
    fn fields(&mut self) -> Vec<Field<'_>> {
        let mut all = Vec::new();
        for (name, entry) in &mut self.0 {
            all.extend(entry.fields().into_iter().map(|field| Field {
                key: format!("{}.{name}.{}", T::TABLE, field.key).into(),
                ..field
            }));
        }
        all
    }
}
