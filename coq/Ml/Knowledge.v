(** The variables of a symbolic state and what is known of them, as in [kernel/state/knowledge.rs].
    A variable is a free index, numbered in the order of declaration. Atoms and facts come in the kernel's order.

    The kernel's limits on size only refuse, and are left out. In their place, what enters the knowledge is tested
    to name nothing that does not exist yet. *)

From Coq Require Import List ZArith Bool.
From Diacritic.Ml Require Export Statement Terms Arithmetic.

(** The kernel's types. Of a value of the sort [SAny] nothing is known. *)
Inductive sort := SInt | SFunction (A B : sort) | SRef (A : sort) | SData (d : nat) (arguments : list sort) | SVariable (n : nat) | SAny.

Definition SBool := SData 0 [].

(** What an integer or a truth is, to arithmetic. *)
Inductive meaning := Number (p : polynomial) | Truth (f : formula).

(** What an atom stands for. One that stands for a truth is true when it is not negative. *)
Inductive origin :=
| Declared (x : nat)
| Quotient (m n : polynomial)
| Choice (f : formula) (yes no : polynomial)
| Measure (measure : term) (x : nat)
| Same (v w : term).

Record knowledge := Knowing {
  variables : list (sort * option meaning);
  origins : list origin;
  facts : list formula;
  solved : list (nat * term) }.

Definition nothing_known := Knowing [] [] [] [].

(** ** Looking things up *)

Definition meaning_eqb (m n : meaning) : bool :=
  match m, n with Number p, Number q => Poly.eqb p q | Truth f, Truth g => Formula.eqb f g | _, _ => false end.

Definition origin_eqb (o p : origin) : bool :=
  match o, p with
  | Declared x, Declared y => x =? y
  | Quotient m n, Quotient m' n' => Poly.eqb m m' && Poly.eqb n n'
  | Choice f m n, Choice f' m' n' => Formula.eqb f f' && Poly.eqb m m' && Poly.eqb n n'
  | Measure t x, Measure s y => (x =? y) && term_eqb t s
  | Same v w, Same v' w' => term_eqb v v' && term_eqb w w'
  | _, _ => false
  end.

Fixpoint position {A} (test : A -> bool) (l : list A) : option nat :=
  match l with [] => None | a :: l => if test a then Some 0 else option_map S (position test l) end.

Definition sort_of (k : knowledge) (x : nat) : option sort := option_map fst (nth_error (variables k) x).

Definition meaning_of (k : knowledge) (x : nat) : option meaning :=
  match nth_error (variables k) x with Some (_, m) => m | None => None end.

Definition find_atom (k : knowledge) (o : origin) : option nat := position (origin_eqb o) (origins k).

Definition find_name (k : knowledge) (m : meaning) : option nat :=
  position (fun entry => match snd entry with Some n => meaning_eqb m n | None => false end) (variables k).

Definition as_number (k : knowledge) (v : term) : option polynomial :=
  match v with
  | Int n => Some (Poly.constant n)
  | Var x => match meaning_of k x with Some (Number p) => Some p | _ => None end
  | _ => None
  end.

Definition as_boolean (v : term) : option bool :=
  match v with Op (Construct 0 0) [] => Some true | Op (Construct 0 1) [] => Some false | _ => None end.

Definition as_formula (k : knowledge) (v : term) : option formula :=
  match v with
  | Var x => match meaning_of k x with Some (Truth f) => Some f | _ => None end
  | _ => option_map Formula.truth (as_boolean v)
  end.

Definition has_fact (k : knowledge) (f : formula) : bool :=
  forallb (fun part => existsb (Formula.eqb part) (facts k)) (Formula.parts f).

(** Whether the formula or its negation is among the facts, as it stands. *)
Definition known_truth (k : knowledge) (f : formula) : option bool :=
  if has_fact k f then Some true else if has_fact k (Formula.negated f) then Some false else None.

Definition replace (x : nat) (v : term) : term -> term := subst (fun y => if y =? x then v else Var y).

(** The term with each solved variable replaced. *)
Definition resolve (k : knowledge) (t : term) : term := fold_left (fun t '(x, v) => replace x v t) (solved k) t.

(** ** Scope *)

Fixpoint every_variable (test : nat -> bool) (t : term) : bool :=
  match t with
  | Var x => test x
  | Lam t => every_variable (extend true test) t
  | App t s => every_variable test t && every_variable test s
  | Int _ => true
  | Op _ ts => forallb (every_variable test) ts
  end.

Definition term_in (k : knowledge) : term -> bool := every_variable (fun x => x <? length (variables k)).

Definition polynomial_in (k : knowledge) (p : polynomial) : bool :=
  let count := length (origins k) in forallb (fun term => forallb (fun a => a <? count) (fst term)) p.

Fixpoint formula_in (k : knowledge) (f : formula) : bool :=
  match f with
  | Formula.Natural p | Formula.Zero p => polynomial_in k p
  | Formula.All fs | Formula.Any fs => forallb (formula_in k) fs
  end.

Definition meaning_in (k : knowledge) (m : meaning) : bool :=
  match m with Number p => polynomial_in k p | Truth f => formula_in k f end.

Definition origin_in (k : knowledge) (o : origin) : bool :=
  match o with
  | Declared x => term_in k (Var x)
  | Quotient m n => polynomial_in k m && polynomial_in k n
  | Choice f m n => formula_in k f && polynomial_in k m && polynomial_in k n
  | Measure t x => term_in k t && term_in k (Var x)
  | Same v w => term_in k v && term_in k w
  end.

(** ** Actions: what may add to the knowledge *)

(** Why a program takes no step, or a condition has no value. *)
Inductive stop := Returns | Calls (x : nat) | Diverges | Asks (f : formula) | Matches (x : nat) | Hidden (l : nat) | Stuck.

(** What an action has added stays even if it stops, as in the kernel. *)
Definition action (A : Type) := knowledge -> (A + stop) * knowledge.

Definition done {A} (a : A) : action A := fun k => (inl a, k).
Definition halt {A} (why : stop) : action A := fun k => (inr why, k).
Definition current : action knowledge := fun k => (inl k, k).

Definition bind {A B} (m : action A) (next : A -> action B) : action B :=
  fun k => match m k with (inl a, k) => next a k | (inr why, k) => (inr why, k) end.

Notation "'do' x <- m ; next" := (bind m (fun x => next)) (at level 200, x name, m at level 100, next at level 200).

Definition attempt {A} (m : action A) : action (option A) :=
  fun k => match m k with (inl a, k) => (inl (Some a), k) | (inr _, k) => (inl None, k) end.

Definition needs {A} (a : option A) : action A := match a with Some a => done a | None => halt Stuck end.

Definition each {A B} (f : A -> action B) := fix each (l : list A) : action (list B) :=
  match l with [] => done [] | a :: l => do b <- f a; do bs <- each l; done (b :: bs) end.

Definition with_fact (f : formula) (k : knowledge) := Knowing (variables k) (origins k) (Facts.add (facts k) f) (solved k).
Definition with_origin (o : origin) (k : knowledge) := Knowing (variables k) (origins k ++ [o]) (facts k) (solved k).

Definition with_variable (A : sort) (m : option meaning) (k : knowledge) :=
  Knowing (variables k ++ [(A, m)]) (origins k) (facts k) (solved k).

Definition with_solution (x : nat) (v : term) (k : knowledge) :=
  Knowing (variables k) (origins k) (facts k) (solved k ++ [(x, v)]).

(** For a fact that follows from what is known. *)
Definition derive (f : formula) : action unit := fun k => (inl tt, with_fact f k).

(** For a fact that holds in the case at hand. *)
Definition suppose (f : formula) (k : knowledge) : option knowledge := if formula_in k f then Some (with_fact f k) else None.

Definition new_atom (o : origin) : action polynomial :=
  fun k => if origin_in k o then (inl (Poly.atom (length (origins k))), with_origin o k) else halt Stuck k.

(** The atom for [o]. If it is new, what [defined] says of it becomes a fact. *)
Definition atom (o : origin) (defined : polynomial -> formula) : action polynomial :=
  do k <- current;
  match find_atom k o with
  | Some a => done (Poly.atom a)
  | None => do p <- new_atom o; do _ <- derive (defined p); done p
  end.

Definition sort_for (m : meaning) : sort := match m with Number _ => SInt | Truth _ => SBool end.

Definition new_name (m : meaning) : action term := fun k =>
  if meaning_in k m then (inl (Var (length (variables k))), with_variable (sort_for m) (Some m) k) else halt Stuck k.

Definition literal (m : meaning) : option term :=
  match m with Number p => option_map Int (Poly.as_constant p) | Truth f => option_map truth (Formula.as_truth f) end.

(** The value that has this meaning: a literal, or the one variable for it. *)
Definition name (m : meaning) : action term :=
  do k <- current;
  match literal m, find_name k m with
  | Some v, _ => done v
  | None, Some x => done (Var x)
  | None, None => new_name m
  end.

Definition meaning_for (A : sort) (p : polynomial) : option meaning :=
  match A with SInt => Some (Number p) | SData 0 [] => Some (Truth (Formula.natural p)) | _ => None end.

(** The new variable is [length (variables k)]. *)
Definition declare (A : sort) (k : knowledge) : knowledge :=
  match meaning_for A (Poly.atom (length (origins k))) with
  | Some m => with_origin (Declared (length (variables k))) (with_variable A (Some m) k)
  | None => with_variable A None k
  end.
