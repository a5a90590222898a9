(** Reading a condition for all values of its variables, as in [kernel/state/conditions.rs] and [measures.rs].

    The kernel asks that a measure recurse on fields alone. Soundness needs something else, which is tested here:
    while a measure is unfolded, an atom stands only for a measure of a strict part of its argument. *)

From Coq Require Import List ZArith Bool Lia.
From Diacritic.Ml Require Export Readings.

Fixpoint never_negative (f : nat) (t : term) : bool :=
  match t with
  | Int n => (0 <=? n)%Z
  | App (Var g) _ => g =? f
  | Lam t => never_negative (S f) t
  | Op (Primitive (Add | Multiply)) ts => (length ts =? 2) && forallb (never_negative f) ts
  | Op (Match 0) (_ :: branches) => forallb (never_negative f) branches
  | _ => false
  end.

(** For a measure, whether it is never negative. *)
Definition check_measure (measure : term) : option bool :=
  match measure with
  | Op Rec [Lam (Lam (Op (Match _) (Var 0 :: branches)))] =>
      if every_variable (fun _ => false) measure then Some (forallb (never_negative 1) branches) else None
  | _ => None
  end.

Fixpoint is_part (x : nat) (whole : term) : bool :=
  match whole with Op _ vs => existsb (fun v => term_eqb v (Var x) || is_part x v) vs | _ => false end.

Definition as_variable (v : term) : option nat := match v with Var x => Some x | _ => None end.

(** A variable of which arithmetic knows nothing. On a truth, a measure is unfolded. *)
Definition as_unknown (k : knowledge) (v : term) : option nat :=
  given x <- as_variable v; match meaning_of k x with Some _ => None | None => Some x end.

Definition choice (f : formula) (yes no : term) : action term :=
  if term_eqb yes no then done yes else
  do k <- current;
  match both (as_formula k yes) (as_formula k no) with
  | Some (yes, no) => name (Truth (Formula.choose f yes no))
  | None =>
      do m <- needs (as_number k yes); do n <- needs (as_number k no);
      do p <- atom (Choice f m n) (fun p => Formula.choose f (Formula.equal p m) (Formula.equal p n));
      name (Number p)
  end.

(** On a truth that is not known, both branches are read. *)
Definition matching (part : term -> action term) (d : nat) (subject : term) (branches : list term) : action term :=
  let branch subject := do t <- needs (taken d subject branches); part t in
  match as_variable subject with
  | None => branch subject
  | Some x =>
      do k <- current;
      match as_formula k subject with
      | None => halt (Matches x)
      | Some f => do yes <- branch (truth true); do no <- branch (truth false); choice f yes no
      end
  end.

Definition measuring (unfold : term -> action term) (within : list term) (measure v : term) : action term :=
  do is_natural <- needs (check_measure measure);
  do k <- current;
  match as_unknown k v with
  | Some x =>
      if forallb (is_part x) within then
        do p <- atom (Measure measure x) (fun p => if is_natural then Formula.natural p else Formula.truth true); name (Number p)
      else halt Stuck
  | None => do body <- needs (applied measure v); do n <- unfold body; do k <- current; do _ <- needs (as_number k n); done n
  end.

(** [within] are the arguments of the measures that are being unfolded. *)
Fixpoint value_of (fuel : nat) (within : list term) (now : moment polynomial) (old : option (moment polynomial)) (t : term) :=
  match fuel with
  | 0 => halt Stuck
  | S fuel =>
      let part := value_of fuel within now old in
      if is_value t then done t else
      match t with
      | App f a =>
          do f <- part f; do a <- part a;
          if is_rec f then measuring (value_of fuel (a :: within) no_moment None) within f a
          else do body <- needs (applied f a); part body
      | Op (Construct d c) ts => do vs <- each part ts; done (Op (Construct d c) vs)
      | Op (Primitive p) ts => do vs <- each part ts; result p vs
      | Op (Match d) (subject :: branches) => do v <- part subject; matching part d v branches
      | Op Read [cell] =>
          do v <- part cell; do l <- needs (as_cell v); do v <- needs (content now l); do k <- current; done (resolve k v)
      | Op Hole [inner] => do earlier <- needs old; value_of fuel within earlier None inner
      | Op Hole [] => do p <- needs (depth now); name (Number p)
      | _ => halt Stuck
      end
  end.

Definition evaluate now old (t : term) : action term := do k <- current; value_of deepest [] now old (resolve k t).

Definition formula_of now old (condition : term) : action formula :=
  do v <- evaluate now old condition; do k <- current; needs (as_formula k v).

(** ** What a solved variable tells of the atoms that speak of it *)

Definition consequence (x : nat) (v : term) (a : nat) (o : origin) : action unit :=
  match o with
  | Same l r =>
      if every_variable (fun y => negb (y =? x)) (App l r) then done tt else
      do f <- same (replace x v l) (replace x v r);
      derive (Formula.choose (Formula.natural (Poly.atom a)) f (Formula.negated f))
  | Measure measure y =>
      if (y =? x) && is_rec measure then
        do n <- attempt (evaluate no_moment None (App measure v));
        do k <- current;
        match and_then n (as_number k) with Some p => derive (Formula.equal (Poly.atom a) p) | None => done tt end
      else done tt
  | _ => done tt
  end.

Fixpoint consequences (x : nat) (v : term) (a : nat) (os : list origin) : action unit :=
  match os with [] => done tt | o :: os => do _ <- consequence x v a o; consequences x v (S a) os end.

(** Notes that the variable [x] is the value [v]. *)
Definition solve (x : nat) (v : term) : action unit := fun k =>
  if term_in k (Var x) && term_in k v then consequences x v 0 (origins k) (with_solution x v k) else halt Stuck k.
