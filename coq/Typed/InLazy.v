(** * Types in [lazy] *)

From Diacritic.Lazy Require Export Statement.
From Diacritic.Typed Require Export Statement.

(** A variable stands for any term, and any list of frames is an evaluation context. *)
#[export] Instance this_language : language term :=
  Language term Var Lam App rename (fun _ => true) frame (fun _ => True) plug step.

Notation set := (set_of term).
Notation type := (type_over term).

(** [x] stands for a member of [T]. No binder captures a variable of that. *)
Definition stands_for (x : expr) (T : type) := exists v, member T v /\ x = unknown v [].
Infix "∈" := stands_for (at level 70).

Definition when (condition : expr) := comes_true (under condition 0).
