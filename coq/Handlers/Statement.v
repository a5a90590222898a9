(** * Call by value with operations and deep handlers, and its contextual equivalence

    A theorem about [handlers] uses no definition from outside this file and Coq's own library. *)

From Coq Require Export String.
From Coq Require Import List Bool Arith Relations.
Export ListNotations.

(** ** Syntax. Variables are de Bruijn indices. *)

(** In a clause [l x k -> s], [x] is 1 and [k] is 0. In the [return] clause, 0 is the result. *)
Inductive term :=
| Var (x : nat) | Lam (t : term) | App (t s : term)
| Do (l : string) | Handle (t : term) (clauses : list (string * term)) (returned : term).

Definition is_value (t : term) : bool := match t with Var _ | Lam _ | Do _ => true | _ => false end.

Definition on_clauses {A B} (f : A -> B) := map (fun clause : string * A => let (l, t) := clause in (l, f t)).

Definition extend {A} (a : A) (f : nat -> A) (x : nat) : A := match x with 0 => a | S x => f x end.

Definition skip (xi : nat -> nat) := extend 0 (fun x => S (xi x)).

Fixpoint rename (xi : nat -> nat) (t : term) : term :=
  match t with
  | Var x => Var (xi x)
  | Lam t => Lam (rename (skip xi) t)
  | App t s => App (rename xi t) (rename xi s)
  | Do l => Do l
  | Handle t cs r => Handle (rename xi t) (on_clauses (rename (skip (skip xi))) cs) (rename (skip xi) r)
  end.

Definition up (sigma : nat -> term) := extend (Var 0) (fun x => rename S (sigma x)).

Fixpoint subst (sigma : nat -> term) (t : term) : term :=
  match t with
  | Var x => sigma x
  | Lam t => Lam (subst (up sigma) t)
  | App t s => App (subst sigma t) (subst sigma s)
  | Do l => Do l
  | Handle t cs r => Handle (subst sigma t) (on_clauses (subst (up (up sigma))) cs) (subst (up sigma) r)
  end.

(** ** Reduction *)

(** An evaluation context is a list of frames, [_ s], [v _] or [handle _ with H], with the innermost first. *)
Inductive frame := AppliedTo (s : term) | ArgumentOf (v : term) | Handler (cs : list (string * term)) (r : term).

Definition evaluation (F : list frame) :=
  forallb (fun f => match f with ArgumentOf v => is_value v | _ => true end) F = true.

(** One with no handler. *)
Definition pure (E : list frame) :=
  forallb (fun f => match f with AppliedTo _ => true | ArgumentOf v => is_value v | Handler _ _ => false end) E = true.

Definition handles (F : list frame) (l : string) :=
  In l (flat_map (fun f => match f with Handler cs _ => map fst cs | _ => [] end) F).

Fixpoint plug (F : list frame) (t : term) : term :=
  match F with
  | [] => t
  | AppliedTo s :: F => plug F (App t s)
  | ArgumentOf v :: F => plug F (App v t)
  | Handler cs r :: F => plug F (Handle t cs r)
  end.

Definition rename_frame (xi : nat -> nat) (f : frame) : frame :=
  match f with
  | AppliedTo s => AppliedTo (rename xi s)
  | ArgumentOf v => ArgumentOf (rename xi v)
  | Handler cs r => Handler (on_clauses (rename (skip (skip xi))) cs) (rename (skip xi) r)
  end.

Fixpoint clause_for (l : string) (cs : list (string * term)) : option term :=
  match cs with [] => None | (m, s) :: cs => if String.eqb l m then Some s else clause_for l cs end.

(** [\z. F[z]] *)
Definition continuation (F : list frame) := Lam (plug (map (rename_frame S) F) (Var 0)).

Inductive step : term -> term -> Prop :=
| beta F t v : evaluation F -> is_value v = true -> step (plug F (App (Lam t) v)) (plug F (subst (extend v Var) t))
| returned F v cs r :
    evaluation F -> is_value v = true -> step (plug F (Handle v cs r)) (plug F (subst (extend v Var) r))
| performed F G l v cs r s :
    evaluation F -> evaluation G -> is_value v = true -> ~ handles G l -> clause_for l cs = Some s ->
    step (plug F (Handle (plug G (App (Do l) v)) cs r))
         (plug F (subst (extend (continuation (G ++ [Handler cs r])) (extend v Var)) s)).

Definition returns (t : term) := exists v, clos_refl_trans_1n _ step t v /\ is_value v = true.

(** [t] comes to an operation that no handler takes. *)
Definition raises (t : term) := exists F l v,
  clos_refl_trans_1n _ step t (plug F (App (Do l) v)) /\ evaluation F /\ is_value v = true /\ ~ handles F l.

(** ** Contextual equivalence *)

Inductive context :=
| Hole | InLam (C : context) | InFunction (C : context) (s : term) | InArgument (t : term) (C : context)
| InBody (C : context) (cs : list (string * term)) (r : term)
| InClause (t : term) (before after : list (string * term)) (l : string) (C : context) (r : term)
| InReturn (t : term) (cs : list (string * term)) (C : context).

(** The binders of [C] capture the variables of [t]. *)
Fixpoint fill (C : context) (t : term) : term :=
  match C with
  | Hole => t
  | InLam C => Lam (fill C t)
  | InFunction C s => App (fill C t) s
  | InArgument s C => App s (fill C t)
  | InBody C cs r => Handle (fill C t) cs r
  | InClause s before after l C r => Handle s (before ++ (l, fill C t) :: after) r
  | InReturn s cs C => Handle s cs (fill C t)
  end.

Fixpoint is_closed (binders : nat) (t : term) : bool :=
  match t with
  | Var x => x <? binders
  | Lam t => is_closed (1 + binders) t
  | App t s => is_closed binders t && is_closed binders s
  | Do _ => true
  | Handle t cs r =>
      is_closed binders t && forallb snd (on_clauses (is_closed (2 + binders)) cs) && is_closed (1 + binders) r
  end.

(** In every context that closes both, the two end alike. *)
Definition equivalent (t s : term) := forall C,
  is_closed 0 (fill C t) = true -> is_closed 0 (fill C s) = true ->
  (returns (fill C t) <-> returns (fill C s)) /\ (raises (fill C t) <-> raises (fill C s)).

(** ** Terms written with names. An [expr] gives its term once it is told how many binders lie above it. *)

Record expr := Expr { under : nat -> term }.

(** The variable of the binder that has [d] others above it. *)
Definition bound (d : nat) := Expr (fun e => Var (e - S d)).

Definition lam (body : expr -> expr) := Expr (fun d => Lam (under (body (bound d)) (1 + d))).
Definition apply (t s : expr) := Expr (fun d => App (under t d) (under s d)).
Coercion apply : expr >-> Funclass.

Definition do (l : string) := Expr (fun _ => Do l).

(** [handle t [("l", fun x k => ..); ..] (fun y => ..)] *)
Definition handle (t : expr) (clauses : list (string * (expr -> expr -> expr))) (on_return : expr -> expr) :=
  Expr (fun d => Handle (under t d)
                   (on_clauses (fun clause => under (clause (bound d) (bound (1 + d))) (2 + d)) clauses)
                   (under (on_return (bound d)) (1 + d))).

(** The free variable with this number. *)
Definition free (x : nat) := Expr (fun d => Var (d + x)).

(** [?t[s1, .., sn]]: [t] with these for its first variables. No binder captures its others. *)
Definition unknown (t : term) (parameters : list expr) :=
  Expr (fun d => subst (fold_right extend (fun x => Var (d + x)) (map (fun s => under s d) parameters)) t).

(** [?E{t}]. No binder captures a variable of [E]. *)
Definition around (E : list frame) (t : expr) := Expr (fun d => plug (map (rename_frame (Nat.add d)) E) (under t d)).

Notation "'λ' x .. y , t" := (lam (fun x => .. (lam (fun y => t)) ..)) (at level 200, x binder, right associativity).
Notation "t ≃ s" := (equivalent (under t 0) (under s 0)) (at level 70).
Open Scope string_scope.
Open Scope list_scope.
