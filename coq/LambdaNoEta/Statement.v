(** * The lambda calculus by value, once more

    [lambda-no-eta] has the syntax, the reduction and the contextual equivalence of [lambda]: only its
    bisimilarity is finer. So this file only re-exports that statement, which is the one to read. *)

From Diacritic.Lambda Require Export Statement.
