(** * Types in [lambda] and [lambda-no-eta] *)

From Diacritic.Lambda Require Export Statement.
From Diacritic.Typed Require Export Statement.

#[export] Instance this_language : language term :=
  Language term Var Lam App rename is_value frame pure plug step.

Notation set := (set_of term).
Notation type := (type_over term).

(** [x] stands for a member of [T]. No binder captures a variable of that. *)
Definition stands_for (x : expr) (T : type) := exists v, member T v /\ x = unknown v [].
Infix "∈" := stands_for (at level 70).

Definition when (condition : expr) := comes_true (under condition 0).
