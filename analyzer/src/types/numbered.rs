//! A table of types by the numbers of variables, which are dense within a check.

use super::Ty;

#[derive(Default)]
pub struct Numbered<'t> {
    types: Vec<Option<Ty<'t>>>,
}

impl<'t> Numbered<'t> {
    #[inline]
    pub fn get(&self, number: u32) -> Option<Ty<'t>> {
        *self.types.get(number as usize)?
    }

    #[inline]
    pub fn set(&mut self, number: u32, ty: Option<Ty<'t>>) {
        if number as usize >= self.types.len() {
            self.types.resize(number as usize + 1, None);
        }
        self.types[number as usize] = ty;
    }
}
