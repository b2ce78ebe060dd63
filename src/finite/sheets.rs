//! Numbering the geometric components above the lines of the base.
//!
//! A line of degree d stands for d conjugate *copies*, which Frobenius permutes in a cycle. Above each
//! copy lie one component, or two *sheets* if the line is split. Where two split lines cross, the sheets
//! are numbered so that sheet 0 meets sheet 0. So on a connected set of split lines, the line nearest
//! to the first decides whether Frobenius swaps the sheets.

use super::{
    model::{Crossing, Line, Model},
    normalisation::Preimage,
};
use crate::{Error, Result, field::Poly};

/// The components above one line. They have consecutive indices, by copy and then by sheet.
#[derive(Clone, Copy, Default)]
pub struct Block {
    /// The index of the first of them.
    start: usize,
    pub copies: usize,
    /// 1 or 2.
    pub sheets: usize,
    /// If the sheets are conjugate, the number of steps of Frobenius after which they are swapped.
    swap_period: Option<usize>,
    /// The number of the line's known sheet on copy 0. It is 0 where that makes no difference.
    pub known_sheet: usize,
}

impl Block {
    /// The block of a line, from index `start` on. `blocks` already has that of the line's parent.
    pub fn new(model: &Model, line: &Line, start: usize, blocks: &[Block]) -> Result<Self> {
        let mut block = Self { start, copies: line.degree, sheets: 1, swap_period: None, known_sheet: 0 };
        if line.normalisation.preimage != Preimage::Split {
            return Ok(block);
        }
        block.sheets = 2;

        if let Some(crossing) = &line.crossing
            && blocks[crossing.parent].sheets == 2
        {
            let parent = &blocks[crossing.parent];
            block.swap_period = parent.swap_period;
            if model.lines[crossing.parent].normalisation.known_sheet.is_some() {
                let meet = known_sheets_meet(model, line, crossing)?;
                block.known_sheet = if meet { parent.known_sheet } else { parent.other_sheet(parent.known_sheet) };
            }
        } else if line.normalisation.known_sheet.is_none() {
            block.swap_period = Some(line.degree);
        }
        Ok(block)
    }

    /// The index of a component. Copies are counted cyclically, so copy i of a line crosses copy i of
    /// its parent.
    pub fn component(&self, copy: usize, sheet: usize) -> usize {
        self.start + self.sheets * (copy % self.copies) + sheet
    }

    /// The image of a sheet under ι. If there is only one, that is itself.
    pub fn other_sheet(&self, sheet: usize) -> usize {
        self.sheets - 1 - sheet
    }

    /// The index of a component's image under Frobenius.
    pub fn frobenius(&self, copy: usize, sheet: usize) -> usize {
        let next_copy = copy + 1;
        let swaps = self.swap_period.is_some_and(|period| next_copy.is_multiple_of(period));
        let next_sheet = if swaps { self.other_sheet(sheet) } else { sheet };
        self.component(next_copy, next_sheet)
    }
}

/// Whether the known sheets of a line and of its parent meet above their crossing.
fn known_sheets_meet(model: &Model, line: &Line, crossing: &Crossing) -> Result<bool> {
    let parent = model.parent(line, crossing);
    let (Some(on_parent), Some(on_line)) = (&parent.normalisation.known_sheet, &line.normalisation.known_sheet) else {
        return Err(Error::internal("a sheet is lost"));
    };
    // The sheets of the line follow Y and −Y, and exactly one of them agrees with the parent's.
    let agrees = vanishes_at_crossing(&(on_parent - on_line), line, parent, crossing);
    let opposite_agrees = vanishes_at_crossing(&(on_parent + on_line), line, parent, crossing);
    if agrees == opposite_agrees {
        return Err(Error::internal("two sheets cannot be matched"));
    }
    Ok(agrees)
}

/// Whether a difference of two values of Y gives a difference of y that is 0 at the crossing.
fn vanishes_at_crossing(difference: &Poly, line: &Line, parent: &Line, crossing: &Crossing) -> bool {
    // At the crossing, y is divided by the monomial sⁱφʲ that has the order κ along each line.
    // The two slopes have determinant 1, so ei + nj = κ for both solves in integers.
    let own_slope = line.valuation.slope;
    let parent_slope = crossing.parent_slope;
    let j = line.normalisation.kappa * parent_slope.e - parent.normalisation.kappa * own_slope.e;
    let i = (parent.normalisation.kappa - j * parent_slope.n) / parent_slope.e;

    // So the value there is the coefficient of that monomial in half the difference.
    let coefficients = difference.scale(&(1, 2).into()).expansion(&line.valuation.key);
    let Some(a_j) = coefficients.get(j as usize) else { return true };
    match line.valuation.level.leading(a_j) {
        Some(leading) => leading.order > i,
        None => true,
    }
}
