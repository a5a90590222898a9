(** * A type checker for [ml] that Coq can run

    A term gives constraints on unknown types. Unification proposes a solution, and nothing is proved about it:
    the constraints are tested once more under what it found. *)

From Coq Require Import List Bool Arith PArith FMapPositive.
From Diacritic.Ml Require Import Statement Terms.

(** ** Comparable types *)

Fixpoint is_made_of (data : list nat) (A : type) : bool :=
  match A with
  | TInt | TParameter _ => true
  | TFunction _ _ | TRef _ => false
  | TData d As => existsb (Nat.eqb d) data && forallb (is_made_of data) As
  end.

Definition stays_in (Σ : signature) (data : list nat) (d : nat) : bool :=
  match declaration Σ d with Some constructors => forallb (forallb (is_made_of data)) constructors | None => true end.

Definition is_comparable (Σ : signature) (A : type) : bool :=
  let data := Nat.iter (length Σ) (fun data => filter (stays_in Σ data) data) (seq 0 (2 + length Σ)) in
  forallb (stays_in Σ data) data && is_made_of data A.

Lemma is_comparable_sound Σ A : is_comparable Σ A = true -> comparable Σ A.
Proof.
  unfold is_comparable. generalize (Nat.iter (length Σ) (fun data => filter (stays_in Σ data) data) (seq 0 (2 + length Σ))).
  intros data [C M]%andb_true_iff O. rewrite forallb_forall in C.
  induction O as [| |d As A I _ IH|d As constructors fields A D I J _ IH]; try easy;
    apply andb_true_iff in M as [M N]; apply IH.
  - rewrite forallb_forall in N. auto.
  - apply existsb_exists in M as (d' & M & <-%Nat.eqb_eq). apply C in M. unfold stays_in in M.
    rewrite D, forallb_forall in M. apply M in I. rewrite forallb_forall in I. auto.
Qed.

(** ** Constraints *)

Inductive guess := Unknown (u : positive) | GInt | GFunction (A B : guess) | GRef (A : guess) | GData (d : nat) (As : list guess) | GParameter (n : nat).

Inductive constraint := Same (A B : guess) | Compared (A : guess) | Impossible.

Fixpoint guessed (arguments : list guess) (A : type) : guess :=
  match A with
  | TInt => GInt
  | TFunction A B => GFunction (guessed arguments A) (guessed arguments B)
  | TRef A => GRef (guessed arguments A)
  | TData d As => GData d (map (guessed arguments) As)
  | TParameter n => nth n arguments (GParameter n)
  end.

(** What it takes for a term to have a type. It names its unknowns after the position that it is given. *)
Definition demand := guess -> positive -> list constraint.

Definition only (A : guess) : demand := fun B _ => [Same A B].

Fixpoint unknowns (n : nat) (u : positive) : list guess :=
  match n with 0 => [] | S n => Unknown u~0 :: unknowns n u~1 end.

Definition each {A B} (one : A -> B -> positive -> list constraint) := fix each (l : list A) (m : list B) (u : positive) :=
  match l, m with
  | [], [] => []
  | a :: l, b :: m => one a b u~0%positive ++ each l m u~1%positive
  | _, _ => [Impossible]
  end.

Section Constraints.
  Variable Σ : signature.

  (** How many parameters each data type has. *)
  Variable parameters : list nat.

  (** The one typing of the hole. *)
  Variable hole : option (list type * type).

  Definition arguments_for (d : nat) := unknowns (nth d (0 :: 0 :: parameters) 0).

  Definition shape (o : op) (u : positive) : option (list guess * guess * list constraint) :=
    let A := Unknown u in
    match o with
    | Construct d c =>
        match declaration Σ d with
        | Some constructors =>
            option_map (fun fields => (map (guessed (arguments_for d u)) fields, GData d (arguments_for d u), [])) (nth_error constructors c)
        | None => None
        end
    | Ref => Some ([A], GRef A, [])
    | Read => Some ([GRef A], A, [])
    | Write => Some ([GRef A; A], GData 1 [], [])
    | Primitive (Add | Subtract | Multiply | Divide | Remainder) => Some ([GInt; GInt], GInt, [])
    | Primitive Negate => Some ([GInt], GInt, [])
    | Primitive Not => Some ([GData 0 []], GData 0 [], [])
    | Primitive (Equal | Unequal) => Some ([A; A], GData 0 [], [Compared A])
    | Primitive _ => Some ([GInt; GInt], GData 0 [], [])
    | Omega => Some ([], A, [])
    | _ => None
    end.

  Fixpoint captured (γ : nat -> demand) (x : nat) (As : list type) (u : positive) : list constraint :=
    match As with [] => [] | A :: As => γ x (guessed [] A) u~0%positive ++ captured γ (S x) As u~1%positive end.

  (** [t] has a [Lam] for each of [bound], and its body has the type [B]. A value of [let] is checked at each use. *)
  Fixpoint constraints (γ : nat -> demand) (bound : list guess) (t : term) (B : guess) (u : positive) : list constraint :=
    let X := Unknown u~0~0~0 in let Y := Unknown u~0~0~1 in
    let one := u~0~1%positive in let other := u~1%positive in
    match bound, t with
    | A :: bound, Lam t => constraints (extend (only A) γ) bound t B u
    | _ :: _, _ => [Impossible]
    | [], Var x => γ x B u
    | [], Int _ => [Same GInt B]
    | [], Lam t => Same (GFunction X Y) B :: constraints (extend (only X) γ) [] t Y one
    | [], App f s =>
        constraints γ [] s X one ++
        match f, is_value s with
        | Lam t, true => constraints (extend (constraints γ [] s) γ) [] t B other
        | _, _ => constraints γ [] f (GFunction X B) other
        end
    | [], Op Rec [f] => Same (GFunction X Y) B :: constraints γ [GFunction X Y; X] f Y one
    | [], Op (Match d) (s :: branches) =>
        let As := arguments_for d u~0~0 in
        match declaration Σ d with
        | Some constructors => constraints γ [] s (GData d As) one ++
            each (fun branch fields => constraints γ (map (guessed As) fields) branch B) branches constructors other
        | None => [Impossible]
        end
    | [], Op Hole [] =>
        match hole with Some (As, A) => Same (guessed [] A) B :: captured γ 0 (rev As) one | None => [Impossible] end
    | [], Op o ts =>
        match shape o u~0~0 with
        | Some (As, A, more) => Same A B :: more ++ each (constraints γ []) ts As one
        | None => [Impossible]
        end
    end.
End Constraints.

(** ** Unification, which is not trusted *)

Definition solution := PositiveMap.t guess.

Fixpoint resolved (fuel : nat) (θ : solution) (A : guess) : guess :=
  match fuel, A with
  | S fuel, Unknown u => match PositiveMap.find u θ with Some B => resolved fuel θ B | None => A end
  | _, _ => A
  end.

Fixpoint occurs (fuel : nat) (θ : solution) (u : positive) (A : guess) : bool :=
  match fuel with 0 => true | S less =>
    match resolved fuel θ A with
    | Unknown v => Pos.eqb u v
    | GFunction A B => occurs less θ u A || occurs less θ u B
    | GRef A => occurs less θ u A
    | GData _ As => existsb (occurs less θ u) As
    | _ => false
    end
  end.

Fixpoint unify (fuel : nat) (θ : solution) (A B : guess) : solution :=
  match fuel with 0 => θ | S less =>
    match resolved fuel θ A, resolved fuel θ B with
    | Unknown u, C | C, Unknown u => if occurs fuel θ u C then θ else PositiveMap.add u C θ
    | GFunction A A', GFunction B B' => unify less (unify less θ A B) A' B'
    | GRef A, GRef B => unify less θ A B
    | GData _ As, GData _ Bs => fold_left (fun θ '(A, B) => unify less θ A B) (combine As Bs) θ
    | _, _ => θ
    end
  end.

Fixpoint meaning (θ : positive -> type) (A : guess) : type :=
  match A with
  | Unknown u => θ u
  | GInt => TInt
  | GFunction A B => TFunction (meaning θ A) (meaning θ B)
  | GRef A => TRef (meaning θ A)
  | GData d As => TData d (map (meaning θ) As)
  | GParameter n => TParameter n
  end.

(** What is left open is [Int]. *)
Fixpoint found (fuel : nat) (θ : solution) (u : positive) : type :=
  match fuel, PositiveMap.find u θ with S fuel, Some A => meaning (found fuel θ) A | _, _ => TInt end.

Definition solve (cs : list constraint) : positive -> type :=
  let fuel := 1000 + length cs in
  found fuel (fold_left (fun θ c => match c with Same A B => unify fuel θ A B | _ => θ end) cs (PositiveMap.empty _)).

(** ** The test *)

Fixpoint type_eqb (A B : type) : bool :=
  match A, B with
  | TInt, TInt => true
  | TFunction A A', TFunction B B' => type_eqb A B && type_eqb A' B'
  | TRef A, TRef B => type_eqb A B
  | TData d As, TData e Bs => (d =? e) && all2 type_eqb As Bs
  | TParameter m, TParameter n => m =? n
  | _, _ => false
  end.

Lemma type_eqb_eq A : forall B, type_eqb A B = true <-> A = B.
Proof.
  induction A as [|A A' IH IH'|A IH|d As IH|m] using type_induction; intros []; simpl; try easy;
    rewrite ?andb_true_iff, ?Nat.eqb_eq, ?(all2_eq _ _ IH), ?IH, ?IH'; intuition congruence.
Qed.

Definition meets (Σ : signature) (θ : positive -> type) (c : constraint) : bool :=
  match c with
  | Same A B => type_eqb (meaning θ A) (meaning θ B)
  | Compared A => is_comparable Σ (meaning θ A)
  | Impossible => false
  end.

Definition has_type Σ parameters hole (As : list type) (t : term) (B : option type) : bool :=
  let γ := extend_all (map only (map (guessed []) As)) (fun _ _ _ => [Impossible]) in
  let cs := constraints Σ parameters hole γ [] t (match B with Some B => guessed [] B | None => Unknown 1 end) 2 in
  forallb (meets Σ (solve cs)) cs.
