(** Polynomials with integer coefficients, in the normal form of [arithmetic/polynomial.rs]:
    the monomials are in order and no coefficient is zero. Soundness needs only their values. *)

From Coq Require Import List ZArith Lia Bool.
Import ListNotations.
Local Open Scope Z_scope.

(** An atom is an integer that is not known, by its number. A monomial is a product of atoms, in order. *)
Definition monomial := list nat.
Definition polynomial := list (monomial * Z).

Definition list_eqb {A} (eqb : A -> A -> bool) : list A -> list A -> bool :=
  fix go xs ys :=
    match xs, ys with
    | [], [] => true
    | x :: xs, y :: ys => if eqb x y then go xs ys else false
    | _, _ => false
    end.

Lemma list_eqb_eq {A} (eqb : A -> A -> bool) xs :
  Forall (fun x => forall y, eqb x y = true -> x = y) xs -> forall ys, list_eqb eqb xs ys = true -> xs = ys.
Proof.
  induction 1 as [|x xs Hx _ IH]; intros [|y ys]; simpl; try easy.
  destruct (eqb x y) eqn:E; [|easy]. intros. f_equal; auto.
Qed.

Module Monomial.
  Fixpoint compare (m n : monomial) : comparison :=
    match m, n with
    | [], [] => Eq
    | [], _ => Lt
    | _, [] => Gt
    | a :: m, b :: n => match Nat.compare a b with Eq => compare m n | other => other end
    end.

  Fixpoint insert (a : nat) (m : monomial) : monomial :=
    match m with
    | b :: rest => if (a <=? b)%nat then a :: m else b :: insert a rest
    | [] => [a]
    end.

  Definition times (m n : monomial) : monomial := fold_right insert n m.

  Fixpoint value (at_ : nat -> Z) (m : monomial) : Z :=
    match m with [] => 1 | a :: m => at_ a * value at_ m end.

  Lemma compare_eq m : forall n, compare m n = Eq -> m = n.
  Proof.
    induction m as [|a m IH]; intros [|b n]; simpl; try easy.
    destruct (Nat.compare_spec a b); try easy. intros. f_equal; auto.
  Qed.

  Lemma value_insert at_ a m : value at_ (insert a m) = at_ a * value at_ m.
  Proof. induction m as [|b m IH]; simpl; [easy|]. destruct (a <=? b)%nat; simpl; rewrite ?IH; ring. Qed.

  Lemma value_times at_ m n : value at_ (times m n) = value at_ m * value at_ n.
  Proof. induction m as [|a m IH]; cbn [times fold_right value]; [ring|]. rewrite value_insert. fold (times m n). rewrite IH. ring. Qed.
End Monomial.

Module Poly.
  Fixpoint insert (m : monomial) (a : Z) (p : polynomial) : polynomial :=
    match p with
    | [] => [(m, a)]
    | (n, b) :: rest =>
        match Monomial.compare m n with
        | Lt => (m, a) :: p
        | Eq => if a + b =? 0 then rest else (n, a + b) :: rest
        | Gt => (n, b) :: insert m a rest
        end
    end.

  (** The terms [p] may come in any order. *)
  Definition add (p q : polynomial) : polynomial :=
    fold_right (fun '(m, a) sum => if a =? 0 then sum else insert m a sum) q p.

  Definition constant (a : Z) : polynomial := if a =? 0 then [] else [([], a)].
  Definition atom (a : nat) : polynomial := [([a], 1)].
  Definition neg (p : polynomial) : polynomial := map (fun '(m, a) => (m, - a)) p.
  Definition sub (p q : polynomial) : polynomial := add p (neg q).
  Definition plus (p : polynomial) (a : Z) : polynomial := add (constant a) p.

  Definition scale (m : monomial) (a : Z) (q : polynomial) : polynomial :=
    map (fun '(n, b) => (Monomial.times m n, a * b)) q.

  Definition mul (p q : polynomial) : polynomial :=
    fold_right (fun '(m, a) sum => add (scale m a q) sum) [] p.

  Definition as_constant (p : polynomial) : option Z :=
    match p with [] => Some 0 | [([], a)] => Some a | _ => None end.

  (** Of [p] and [-p], the one that stands for both in [p == 0]. *)
  Definition up_to_sign (p : polynomial) : polynomial := if snd (last p ([], 0)) <? 0 then neg p else p.

  Definition eqb : polynomial -> polynomial -> bool :=
    list_eqb (fun '(m, a) '(n, b) => if a =? b then list_eqb Nat.eqb m n else false).

  Fixpoint value (at_ : nat -> Z) (p : polynomial) : Z :=
    match p with [] => 0 | (m, a) :: p => a * Monomial.value at_ m + value at_ p end.

  Lemma eqb_eq p q : eqb p q = true -> p = q.
  Proof.
    apply list_eqb_eq, Forall_forall. intros [m a] _ [n b]. destruct (Z.eqb_spec a b); [|easy].
    intros E. f_equal; [|easy]. revert E. apply list_eqb_eq, Forall_forall. intros x _ y. apply Nat.eqb_eq.
  Qed.

  Section Values.
    Variable at_ : nat -> Z.
    Notation value := (value at_).

    Lemma value_insert m a p : value (insert m a p) = a * Monomial.value at_ m + value p.
    Proof.
      induction p as [|[n b] p IH]; simpl; [easy|].
      destruct (Monomial.compare m n) eqn:E; simpl; [|easy|rewrite IH; ring].
      apply Monomial.compare_eq in E as ->. destruct (Z.eqb_spec (a + b) 0); simpl; nia.
    Qed.

    Lemma value_add p q : value (add p q) = value p + value q.
    Proof.
      induction p as [|[m a] p IH]; simpl; [easy|].
      destruct (Z.eqb_spec a 0) as [->|]; rewrite ?value_insert, IH; ring.
    Qed.

    Lemma value_constant a : value (constant a) = a.
    Proof. unfold constant. destruct (Z.eqb_spec a 0); simpl; lia. Qed.

    Lemma value_atom a : value (atom a) = at_ a.
    Proof. cbn [atom Poly.value Monomial.value]. ring. Qed.

    Lemma value_neg p : value (neg p) = - value p.
    Proof. induction p as [|[m a] p IH]; simpl; [easy|]. rewrite IH. ring. Qed.

    Lemma value_sub p q : value (sub p q) = value p - value q.
    Proof. unfold sub. now rewrite value_add, value_neg. Qed.

    Lemma value_plus p a : value (plus p a) = value p + a.
    Proof. unfold plus. rewrite value_add, value_constant. ring. Qed.

    Lemma value_scale m a q : value (scale m a q) = a * Monomial.value at_ m * value q.
    Proof. induction q as [|[n b] q IH]; simpl; [ring|]. rewrite IH, Monomial.value_times. ring. Qed.

    Lemma value_mul p q : value (mul p q) = value p * value q.
    Proof. induction p as [|[m a] p IH]; simpl; [easy|]. rewrite value_add, value_scale, IH. ring. Qed.

    Lemma value_as_constant p a : as_constant p = Some a -> value p = a.
    Proof. destruct p as [|[[|] b] [|]]; simpl; intros [= <-]; lia. Qed.

    Lemma value_up_to_sign p : value (up_to_sign p) = 0 <-> value p = 0.
    Proof. unfold up_to_sign. destruct (_ <? 0); rewrite ?value_neg; lia. Qed.
  End Values.
End Poly.

#[export] Hint Rewrite Poly.value_add Poly.value_constant Poly.value_atom Poly.value_neg Poly.value_sub
  Poly.value_plus Poly.value_mul : arithmetic.
