(** Recursion, by the rules: a stream, whose functions are handed over again inside their own test, and a
    contract with a measure. *)
From Coq Require Import List Arith ZArith Lia.
From Diacritic Require Import Ml.Tactics.
From Diacritic Require Ml.Notation.

Definition TStream := TData 2 [].
Definition streams : signature := [[[TInt; TFunction TUnit TStream]]].

Module Claim.
  Import Ml.Notation.
  Definition next (head tail : expr) := node (Construct 2 0) [head; tail].
  Definition from := rec (λ from n, next n (λ u, from (n + 1))).
  Definition before := rec (λ before n, next (n - 1) (λ u, before (n + 1))).
  Definition of_streams := equivalent_at streams [] (from 0) (before 1) TStream.

  Definition double := rec (λ double n, if* n <= 0 then 0 else 2 + double (n - 1)).
  Definition twice := λ n, if* n <= 0 then 0 else 2 * n.
  Definition of_doubles := equivalent_at [] [] double twice (TInt ⇒ TInt).
End Claim.

Lemma returns_plainly Σ n W0 W T c v v' : values Σ n W T v v' -> safe Σ 0 n (to_context Σ W0 T) W [] false c v v'.
Proof. intros V. apply return_to_context; try easy. intros ? _ l w []%shown_none. Qed.

(** ** The stream *)

Definition tail (make : expr) (z : Z) := Lam (App (under make 0) (Op (Primitive Add) [Int z; Int 1])).

Definition tails d (f f' : term) := exists z,
  f = on_side d (tail Claim.from z) (tail Claim.before (z + 1)) /\ f' = on_side d (tail Claim.before (z + 1)) (tail Claim.from z).

Lemma values_next more n W z z' f f' : z = z' -> values (streams ++ more) n W (TFunction TUnit TStream) f f' ->
  values (streams ++ more) n W TStream (Op (Construct 2 0) [Int z; f]) (Op (Construct 2 0) [Int z'; f']).
Proof. intros <- V. econstructor; [reflexivity..|]. constructor; [constructor|]. constructor; [exact V|constructor]. Qed.

Lemma tails_related more d n W f f' : tails d f f' -> values (streams ++ more) n W (TFunction TUnit TStream) f f'.
Proof.
  apply (relate _ (fun _ _ => tails d) TUnit TStream n W); auto using future_refl; clear f f'.
  - intros _ _ f f' (z & -> & ->). now destruct d.
  - intros m W1 f f' a a' _ F Given (z & -> & ->) [-> ->]%values_unit_inv. unfold called, tail.
    destruct d; cbn [on_side]; cbv [Claim.from Claim.before]; cbn; run; unroll.
    all: apply returns_plainly, values_next, Given; try easy || lia; now exists (z + 1)%Z.
Qed.

Theorem stream : Claim.of_streams.
Proof.
  apply (adequacy _ _ false false); intros more As B [-> ->]; apply starts; intros n W γ γ' _ _ _; unfold called.
  all: cbn -[app]; unroll; apply returns_plainly, values_next; [easy|].
  - apply (tails_related _ Left). now exists 0%Z.
  - apply (tails_related _ Right). now exists 0%Z.
Qed.

(** ** The contract with a measure *)

Local Ltac pure_step :=
  tidy; lazymatch goal with |- reaches _ _ ?t _ => focus t (@nil frame) ltac:(fun E r =>
    apply (reaches_then 1 0 _ _ E r); [reflexivity|lia|eapply reaches_pure; [by_rule|]]) end; tidy.

(** [calls double], with [decreases n]. *)
Lemma double_returns c z (After : contents -> term -> Prop) :
  After c (Int (2 * Z.max 0 z)) -> reaches 1 c (App (under Claim.double 0) (Int z)) After.
Proof.
  revert After. induction z as [z IH] using (well_founded_induction (Z.lt_wf 0)).
  intros After A. cbn. do 2 pure_step. destruct (Z.leb_spec z 0); pure_step.
  - apply reaches_now. now replace (2 * Z.max 0 z)%Z with 0%Z in A by lia.
  - pure_step. apply (reaches_then 1 0 _ _ [OperandOf (Primitive Add) [Int 2] []]); [easy|lia|].
    apply IH; [lia|]. pure_step. apply reaches_now.
    now replace (2 * Z.max 0 z)%Z with (2 + 2 * Z.max 0 (z - 1))%Z in A by lia.
Qed.

Theorem doubles : Claim.of_doubles.
Proof.
  apply (adequacy _ _ false false); intros more As B [-> ->]; apply starts; intros n W γ γ' C Covered _.
  all: assert (A : alone W = false) by (destruct (alone W); [now symmetry; apply Covered|easy]).
  all: apply returns_plainly, relate_two; try easy; intros m W1 a a' _ F (z & -> & ->)%values_int_inv.
  all: destruct (together _ _ F (conj C A)) as [_ A1].
  1: apply (run_left _ 1 1), double_returns; cbn -[Z.mul Z.max].
  2: apply (run_right _ 1 1 _ _ _ _ _ _ _ _ A1), double_returns; cbn -[Z.mul Z.max].
  all: run; destruct (Z.leb_spec z 0); run; apply returns_plainly.
  all: first [rewrite Z.max_l by lia|rewrite Z.max_r by lia]; constructor.
Qed.
