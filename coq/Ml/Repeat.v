(** Two loops that call the context, by the rules: a contract with no measure, which is lent a cell. *)
From Coq Require Import List Arith ZArith Lia.
From Diacritic Require Import Ml.Tactics.
From Diacritic Require Ml.Notation.

Module Claim.
  Import Ml.Notation.
  Definition upwards : expr :=
    λ f n, let* i := ref 0 in
      let* loop := rec (λ loop u, u ;; if* !i < n then (f () ;; i <- !i + 1 ;; loop ()) else ()) in loop ().
  Definition downwards : expr :=
    λ f n, let* down := rec (λ down k, if* 0 < k then (f () ;; down (k - 1)) else ()) in down n.
  Definition statement := equivalent_at [] [] upwards downwards ((TUnit ⇒ TUnit) ⇒ TInt ⇒ TUnit).
End Claim.

Local Notation thunk := (TFunction TUnit TUnit).

Definition loop (f : term) (bound : Z) (i : nat) :=
  let counter := Op Read [Op (Cell i) []] in
  Op Rec [Lam (Lam (Op (Match 1) [Var 0; Op (Match 0) [Op (Primitive Less) [counter; Int bound];
    Op (Match 1) [App (subst (fun x => Var (S (S x))) f) unit_value;
      Op (Match 1) [Op Write [Op (Cell i) []; Op (Primitive Add) [counter; Int 1]]; App (Var 1) unit_value]];
    unit_value]]))].

Definition down (f : term) :=
  Op Rec [Lam (Lam (Op (Match 0) [Op (Primitive Less) [Int 0; Var 0];
    Op (Match 1) [App (subst (fun x => Var (S (S x))) f) unit_value; App (Var 1) (Op (Primitive Subtract) [Var 0; Int 1])];
    unit_value]))].

Definition counting d i z : holdings :=
  sides (on_side d (assign no_cells i (Int z)) no_cells) (on_side d no_cells (assign no_cells i (Int z))).

Definition gives_unit W :=
  {| entry := W; lent := []; ensures _ _ _ v v' := v = unit_value /\ v' = unit_value |}.

Local Ltac owning := intros [] ? ?; cbn; try easy; intros [[-> ->]|[_ []]]; look_up.

(** The calls of the contract give way to its results, and nothing is kept. *)
Lemma use_whole Σ c1 n X W (c : holdings) t t' : (forall d, among (c1 d) (c d)) ->
  safe Σ 0 n (gives_unit W) W [] false c1 t t' ->
  (forall m W' c2, safe Σ 0 m X W' [] false c2 unit_value unit_value) -> safe Σ 0 n X W [] false c t t'.
Proof.
  intros Lent S Then. apply (use Σ [] [] [] c1 nothing (ensures (gives_unit W))); try easy.
  - intros d _. repeat split; [intros l v []%shown_none|intros l v [|[]]; now apply Lent|intros l v w _ []%shown_none|easy].
  - intros m W' c2 v v' _ _ _ [-> ->]. apply Then.
Qed.

Lemma fulfil_unit Σ n W0 W c : safe Σ 0 n (gives_unit W0) W [] false c unit_value unit_value.
Proof. apply (fulfil Σ nothing); try easy. intros d _. split; [intros l v []%shown_none|easy]. Qed.

(** [calls loop, down'] and [requires k' == n - !i] *)
Lemma in_step Σ d n W f f' bound i : covers W = false /\ alone W = false -> values Σ n W thunk f f' ->
  let t g := App (loop g bound i) unit_value in let s g z := App (down g) (Int (bound - z)) in
  forall k (at_ : world * Z), k <= n -> future W (fst at_) ->
    safe Σ 1 k (gives_unit (fst at_)) (fst at_) [] false (counting d i (snd at_))
      (on_side d (t f) (s f (snd at_))) (on_side d (s f' (snd at_)) (t f')).
Proof.
  intros Together Vf t s. pose proof (left_value _ _ _ _ _ _ Vf). pose proof (right_value _ _ _ _ _ _ Vf).
  refine (promise Σ (fun _ at_ => future W (fst at_)) (fun at_ => gives_unit (fst at_)) fst (fun _ => []) (fun _ => false)
    (fun at_ => counting d i (snd at_)) _ _ n _ _); [easy|].
  intros m Lm Again k [W1 z] Lk F. cbn [fst snd] in *.
  destruct (together _ _ F Together) as [C A]. pose (own := counting d i z). pose (next := counting d i (z + 1)).
  assert (Test : (0 <? bound - z)%Z = (z <? bound)%Z) by (destruct (Z.ltb_spec 0 (bound - z)), (Z.ltb_spec z bound); easy || lia).
  destruct d; unfold t, s, loop, down, counting; unroll; rewrite Test.
  all: destruct (z <? bound)%Z; run; [|apply fulfil_unit].
  all: on_left ltac:(fun E _ => on_right ltac:(fun E' _ => apply (call Σ E E' own TUnit TUnit)));
    [reflexivity|reflexivity|lia|apply (values_mono _ _ _ _ _ _ _ _ Vf); [lia|easy]|apply values_unit
    |intros d _ l v []%shown_none|intros d _; split; [revert d; owning|intros l v w _ []%shown_none]|].
  all: intros j W2 v v' Lj F2%public_future _ [-> ->]%values_unit_inv; destruct (together _ _ F2 (conj C A)) as [_ A2].
  all: apply (safe_forget _ _ _ _ _ _ _ _ own); [intros d _ l v; now left|]; unfold own, counting; run.
  all: replace (bound - z - 1)%Z with (bound - (z + 1))%Z by lia.
  all: apply (use_whole Σ next); [owning| |intros; apply fulfil_unit].
  all: apply (Again j (W2, (z + 1)%Z)); [lia|eapply future_trans; eauto].
Qed.

Lemma repeat_below Σ d Γ : let t := under Claim.upwards 0 in let s := under Claim.downwards 0 in
  approximates Σ false Γ (on_side d t s) (on_side d s t) (TFunction thunk (TFunction TInt TUnit)).
Proof.
  intros t s. apply starts. intros n W γ γ' C Covered _.
  assert (A : alone W = false) by (destruct (alone W); [now symmetry; apply Covered|easy]).
  assert (Returns : forall m W0 W1 T c v v', values Σ m W1 T v v' -> safe Σ 0 m (to_context Σ W0 T) W1 [] false c v v').
  { intros. apply return_to_context; try easy. intros ? _ l w []%shown_none. }
  pose proof (fun n W f f' bound i T V => in_step Σ d n W f f' bound i T V n (W, 0%Z) (le_n _) (future_refl _)) as Loops.
  pose (first := fun i => counting d i 0).
  destruct d; cbn; apply Returns, relate_two; try easy; intros m W1 f f' _ F1 Vf.
  all: destruct (together _ _ F1 (conj C A)) as [C1 A1].
  all: pose proof (left_value _ _ _ _ _ _ Vf); pose proof (right_value _ _ _ _ _ _ Vf); unfold called; run.
  all: apply Returns, relate_two; try easy; intros k W2 a a' L F2 (bound & -> & ->)%values_int_inv.
  all: destruct (together _ _ F2 (conj C1 A1)) as [C2 A2].
  all: specialize (fun i => Loops k W2 f f' bound i (conj C2 A2) (values_mono _ _ _ _ _ _ _ _ Vf (Nat.lt_le_incl _ _ L) F2)).
  all: unfold called; run; allocate i Fresh.
  all: apply (use_whole Σ (first i)); [owning| |intros; apply Returns, values_unit].
  all: specialize (Loops i); cbn [fst snd] in Loops; rewrite Z.sub_0_r in Loops; eapply safe_mono; [exact Loops|lia..].
Qed.

Theorem repeats : Claim.statement.
Proof.
  apply (adequacy _ _ false false); intros more As B [-> ->]; [apply (repeat_below _ Left)|apply (repeat_below _ Right)].
Qed.
