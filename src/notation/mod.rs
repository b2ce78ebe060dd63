//! Reading fields, curves and points as people write and paste them.
//!
//! One rule governs every file here: all of the text is accounted for. What is not understood is
//! refused, never skipped. `docs/notation.md` lists the forms.
//!
//! | file | knows |
//! |---|---|
//! | `lexer`, `parser`, `syntax` | characters, grammar and trees |
//! | `scope`, `variables`, `own_name` | what each name stands for |
//! | `evaluate`, `polynomial`, `element` | numbers, polynomials and lists of coefficients |
//! | `base`, `field` | ways to name a field |
//! | `equation`, `homogeneous`, `constructors` | equations, lists and constructors of curves |
//! | `statements`, `script`, `declarations`, `definitions`, `queries`, `parent` | code |
//! | `sentence`, `table`, `label` | what else may surround a curve, or stand for one |
//! | `coordinates`, `abscissa`, `divisor`, `locus`, `made_point`, `written`, `sum`, `point_list` | the forms of points |
//! | `given_field`, `curve`, `point` | the entry points |

mod abscissa;
mod base;
mod constructors;
mod coordinates;
mod curve;
mod declarations;
mod definitions;
mod divisor;
mod element;
mod equation;
mod evaluate;
mod field;
mod given_field;
mod homogeneous;
mod label;
mod lexer;
mod locus;
mod made_point;
mod own_name;
mod parent;
mod parser;
mod point;
mod point_list;
mod polynomial;
mod queries;
mod scope;
mod script;
mod sentence;
mod source;
mod statements;
mod sum;
mod syntax;
mod table;
mod variables;
mod written;
