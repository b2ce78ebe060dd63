//! Reading fields, curves and points as people write and paste them.
//!
//! One rule governs every file here: all of the text is accounted for. What is not understood is
//! refused, never skipped. `docs/notation.md` lists the forms.
//!
//! | file | knows |
//! |---|---|
//! | `lexer`, `parser`, `syntax` | characters, grammar and trees, but no meanings |
//! | `scope`, `variables` | what each name stands for |
//! | `evaluate`, `polynomial` | numbers, polynomials and lists of coefficients |
//! | `base`, `field` | ways to name a field |
//! | `equation` | equations, lists and constructors of curves |
//! | `statements`, `script`, `sentence`, `table` | what may surround a curve |
//! | `curve`, `point`, `divisor`, `coordinates` | the entry points, and the forms of a point |

mod base;
mod coordinates;
mod curve;
mod divisor;
mod equation;
mod evaluate;
mod field;
mod lexer;
mod parser;
mod point;
mod polynomial;
mod scope;
mod script;
mod sentence;
mod source;
mod statements;
mod syntax;
mod table;
mod variables;
