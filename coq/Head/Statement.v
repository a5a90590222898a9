(** * The lambda calculus with head reduction, and its contextual equivalence

    A theorem about [head] uses no definition from outside this file and Coq's own library. *)

From Coq Require Import List Bool Arith Relations.
Export ListNotations.

(** ** Syntax. Variables are de Bruijn indices. *)

Inductive term := Var (x : nat) | Lam (t : term) | App (t s : term).

Definition extend {A} (a : A) (f : nat -> A) (x : nat) : A := match x with 0 => a | S x => f x end.

Fixpoint rename (xi : nat -> nat) (t : term) : term :=
  match t with
  | Var x => Var (xi x)
  | Lam t => Lam (rename (extend 0 (fun x => S (xi x))) t)
  | App t s => App (rename xi t) (rename xi s)
  end.

Fixpoint subst (sigma : nat -> term) (t : term) : term :=
  match t with
  | Var x => sigma x
  | Lam t => Lam (subst (extend (Var 0) (fun x => rename S (sigma x))) t)
  | App t s => App (subst sigma t) (subst sigma s)
  end.

(** ** Reduction *)

(** An evaluation context is a list of frames [_ s], with the innermost first. *)
Inductive frame := AppliedTo (s : term).

Fixpoint plug (E : list frame) (t : term) : term :=
  match E with
  | [] => t
  | AppliedTo s :: E => plug E (App t s)
  end.

Inductive step : term -> term -> Prop :=
| beta E t s : step (plug E (App (Lam t) s)) (plug E (subst (extend s Var) t))
| under_binder t u : step t u -> step (Lam t) (Lam u).

(** [\x1 .. xn. y t1 .. tm] *)
Inductive head_normal : term -> Prop :=
| variable_at_head E y : head_normal (plug E (Var y))
| binder_in_front h : head_normal h -> head_normal (Lam h).

Definition terminates (t : term) := exists h, clos_refl_trans_1n _ step t h /\ head_normal h.

(** ** Contextual equivalence *)

Inductive context :=
| Hole | InLam (C : context) | InFunction (C : context) (s : term) | InArgument (t : term) (C : context).

(** The binders of [C] capture the variables of [t]. *)
Fixpoint fill (C : context) (t : term) : term :=
  match C with
  | Hole => t
  | InLam C => Lam (fill C t)
  | InFunction C s => App (fill C t) s
  | InArgument s C => App s (fill C t)
  end.

Fixpoint is_closed (binders : nat) (t : term) : bool :=
  match t with
  | Var x => x <? binders
  | Lam t => is_closed (S binders) t
  | App t s => is_closed binders t && is_closed binders s
  end.

(** In every context that closes both, the two terminate alike. *)
Definition equivalent (t s : term) := forall C,
  is_closed 0 (fill C t) = true -> is_closed 0 (fill C s) = true -> terminates (fill C t) <-> terminates (fill C s).

(** ** Terms written with names. An [expr] gives its term once it is told how many binders lie above it. *)

Record expr := Expr { under : nat -> term }.

Definition lam (body : expr -> expr) := Expr (fun d => Lam (under (body (Expr (fun e => Var (e - S d)))) (S d))).
Definition apply (t s : expr) := Expr (fun d => App (under t d) (under s d)).
Coercion apply : expr >-> Funclass.

(** The free variable with this number. *)
Definition free (x : nat) := Expr (fun d => Var (d + x)).

(** [?t[s1, .., sn]]: [t] with these for its first variables. No binder captures its others. *)
Definition unknown (t : term) (parameters : list expr) :=
  Expr (fun d => subst (fold_right extend (fun x => Var (d + x)) (map (fun s => under s d) parameters)) t).

Definition rename_frame (xi : nat -> nat) (f : frame) : frame := let (s) := f in AppliedTo (rename xi s).

(** [?E{t}]. No binder captures a variable of [E]. *)
Definition around (E : list frame) (t : expr) := Expr (fun d => plug (map (rename_frame (Nat.add d)) E) (under t d)).

Notation "'λ' x .. y , t" := (lam (fun x => .. (lam (fun y => t)) ..)) (at level 200, x binder, right associativity).
Notation "t ≃ s" := (equivalent (under t 0) (under s 0)) (at level 70).
