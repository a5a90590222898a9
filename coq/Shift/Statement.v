(** * The lambda calculus by value with [shift] and [reset], and its contextual equivalence

    A theorem about [shift] uses no definition from outside this file and Coq's own library. *)

From Coq Require Import List Bool Arith Relations.
Export ListNotations.

(** ** Syntax. Variables are de Bruijn indices, and [Reset t] is [<t>]. *)

Inductive term := Var (x : nat) | Lam (t : term) | App (t s : term) | Shift | Reset (t : term).

Definition is_value (t : term) : bool := match t with App _ _ | Reset _ => false | _ => true end.

Definition extend {A} (a : A) (f : nat -> A) (x : nat) : A := match x with 0 => a | S x => f x end.

Fixpoint rename (xi : nat -> nat) (t : term) : term :=
  match t with
  | Var x => Var (xi x)
  | Lam t => Lam (rename (extend 0 (fun x => S (xi x))) t)
  | App t s => App (rename xi t) (rename xi s)
  | Shift => Shift
  | Reset t => Reset (rename xi t)
  end.

Fixpoint subst (sigma : nat -> term) (t : term) : term :=
  match t with
  | Var x => sigma x
  | Lam t => Lam (subst (extend (Var 0) (fun x => rename S (sigma x))) t)
  | App t s => App (subst sigma t) (subst sigma s)
  | Shift => Shift
  | Reset t => Reset (subst sigma t)
  end.

(** ** Reduction *)

(** An evaluation context is a list of frames, [_ s], [v _] or [<_>], with the innermost first. *)
Inductive frame := AppliedTo (s : term) | ArgumentOf (v : term) | Delimiter.

(** Each [v] has to be a value. *)
Definition evaluation (F : list frame) :=
  forallb (fun f => match f with ArgumentOf v => is_value v | _ => true end) F = true.

(** A pure one has no reset around its hole. *)
Definition pure (E : list frame) :=
  forallb (fun f => match f with AppliedTo _ => true | ArgumentOf v => is_value v | Delimiter => false end) E = true.

Fixpoint plug (F : list frame) (t : term) : term :=
  match F with
  | [] => t
  | AppliedTo s :: F => plug F (App t s)
  | ArgumentOf v :: F => plug F (App v t)
  | Delimiter :: F => plug F (Reset t)
  end.

Definition rename_frame (xi : nat -> nat) (f : frame) : frame :=
  match f with
  | AppliedTo s => AppliedTo (rename xi s)
  | ArgumentOf v => ArgumentOf (rename xi v)
  | Delimiter => Delimiter
  end.

(** [\x. <E[x]>] *)
Definition continuation (E : list frame) : term := Lam (Reset (plug (map (rename_frame S) E) (Var 0))).

Inductive step : term -> term -> Prop :=
| beta F t v : evaluation F -> is_value v = true ->
    step (plug F (App (Lam t) v)) (plug F (subst (extend v Var) t))
| capture F E v : evaluation F -> pure E -> is_value v = true ->
    step (plug F (Reset (plug E (App Shift v)))) (plug F (Reset (App v (continuation E))))
| unwrap F v : evaluation F -> is_value v = true ->
    step (plug F (Reset v)) (plug F v).

Definition terminates (t : term) := exists v, clos_refl_trans_1n _ step t v /\ is_value v = true.

(** No reset is put around a program, so it may end at a [shift] that has none. *)
Definition gets_control_stuck (t : term) :=
  exists E v, clos_refl_trans_1n _ step t (plug E (App Shift v)) /\ pure E /\ is_value v = true.

(** ** Contextual equivalence *)

Inductive context :=
| Hole
| InLam (C : context)
| InFunction (C : context) (s : term)
| InArgument (t : term) (C : context)
| InReset (C : context).

(** The binders of [C] capture the variables of [t]. *)
Fixpoint fill (C : context) (t : term) : term :=
  match C with
  | Hole => t
  | InLam C => Lam (fill C t)
  | InFunction C s => App (fill C t) s
  | InArgument s C => App s (fill C t)
  | InReset C => Reset (fill C t)
  end.

Fixpoint is_closed (binders : nat) (t : term) : bool :=
  match t with
  | Var x => x <? binders
  | Lam t => is_closed (S binders) t
  | App t s => is_closed binders t && is_closed binders s
  | Shift => true
  | Reset t => is_closed binders t
  end.

(** In every context that closes both, the two end alike. *)
Definition equivalent (t s : term) := forall C,
  is_closed 0 (fill C t) = true -> is_closed 0 (fill C s) = true ->
  (terminates (fill C t) <-> terminates (fill C s))
  /\ (gets_control_stuck (fill C t) <-> gets_control_stuck (fill C s)).

(** ** Terms written with names. An [expr] gives its term once it is told how many binders lie above it. *)

Record expr := Expr { under : nat -> term }.

Definition lam (body : expr -> expr) := Expr (fun d => Lam (under (body (Expr (fun e => Var (e - S d)))) (S d))).
Definition apply (t s : expr) := Expr (fun d => App (under t d) (under s d)).
Coercion apply : expr >-> Funclass.

Definition shift := Expr (fun _ => Shift).
Definition reset (t : expr) := Expr (fun d => Reset (under t d)).

(** The free variable with this number. *)
Definition free (x : nat) := Expr (fun d => Var (d + x)).

(** [?t[s1, .., sn]]: [t] with these for its first variables. No binder captures its others. *)
Definition unknown (t : term) (parameters : list expr) :=
  Expr (fun d => subst (fold_right extend (fun x => Var (d + x)) (map (fun s => under s d) parameters)) t).

(** [?E{t}]. No binder captures a variable of [E]. *)
Definition around (E : list frame) (t : expr) := Expr (fun d => plug (map (rename_frame (Nat.add d)) E) (under t d)).

Notation "'λ' x .. y , t" := (lam (fun x => .. (lam (fun y => t)) ..)) (at level 200, x binder, right associativity).
Notation "t ≃ s" := (equivalent (under t 0) (under s 0)) (at level 70).
