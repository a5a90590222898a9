(** * What the types of a header mean

    A theorem about a typed claim uses this file, the [Statement.v] of its calculus, and the few lines of
    this folder's [In...v] that join the two. Terms and contexts stay untyped. *)

From Coq Require Import List Arith Relations.
Import ListNotations.
Open Scope list_scope.

(** What is used of a calculus. *)
Class language (term : Type) := Language {
  variable : nat -> term;
  abstraction : term -> term;
  application : term -> term -> term;
  renamed : (nat -> nat) -> term -> term;
  (** What a variable may stand for: a value, or by name any term. *)
  passable : term -> bool;
  layer : Type;
  is_evaluation : list layer -> Prop;
  plugged : list layer -> term -> term;
  reduces : term -> term -> Prop }.

Definition set_of (term : Type) := term -> Prop.

(** A data type lists the fields of each of its constructors. There, [Arg i] is its parameter number [i]
    and [Own] is the type itself: [List a] is [Data [[]; [Arg 0; Own [Arg 0]]] [a]]. *)
Inductive type_over (term : Type) :=
| Among (values : set_of term)
| Data (constructors : list (list (type_over term))) (arguments : list (type_over term))
| Arg (i : nat)
| Own (arguments : list (type_over term))
| Total (argument result : type_over term).

Arguments Among {term}.
Arguments Data {term}.
Arguments Arg {term}.
Arguments Own {term}.
Arguments Total {term}.
Coercion Among : set_of >-> type_over.

Section Meaning.
  Context {term : Type} {L : language term}.
  Local Notation type := (type_over term).

  (** The type of a variable that the header leaves out. *)
  Definition Any : type := Among (fun _ => True).

  (** The type of a field of [Data constructors arguments]. *)
  Fixpoint field_type (constructors : list (list type)) (arguments : list type) (field : type) : type :=
    match field with
    | Arg i => nth i arguments field
    | Own parts => Data constructors (map (field_type constructors arguments) parts)
    | Data others parts => Data others (map (field_type constructors arguments) parts)
    | _ => field
    end.

  (** Constructor number [i] of [n], from 0, with its fields: [\c0 .. c(n-1). ci v1 .. vk]. *)
  Definition made (i n : nat) (fields : list term) : term :=
    Nat.iter n abstraction (fold_left application (map (renamed (Nat.add n)) fields) (variable (n - S i))).

  (** Data is a finite tree of constructors. Its leaves of other types are values from their sets. *)
  Inductive tree : type -> term -> Prop :=
  | leaf (values : set_of term) v : values v -> passable v = true -> tree (Among values) v
  | node constructors arguments i fields vs :
      nth_error constructors i = Some fields -> Forall2 tree (map (field_type constructors arguments) fields) vs ->
      tree (Data constructors arguments) (made i (length constructors) vs).

  Definition evaluates := clos_refl_trans_1n term reduces.

  (** [t] comes to the same [v] in every evaluation context, and leaves that context as it was. *)
  Definition gives (t v : term) := forall F, is_evaluation F -> evaluates (plugged F t) (plugged F v).

  Fixpoint member (T : type) (v : term) : Prop :=
    match T with
    | Total A B => passable v = true /\ forall a, member A a -> exists b, member B b /\ gives (application v a) b
    | _ => tree T v
    end.

  (** The condition after [when] evaluates to [True], the first of two constructors. *)
  Definition comes_true (condition : term) := evaluates condition (made 0 2 []).
End Meaning.
