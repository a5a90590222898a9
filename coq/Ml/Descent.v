(** The order in which a contract is proved by induction, as [is_smaller] in [kernel/state/contracts.rs] tests it.
    Some part is smaller, and none before it is larger. An integer may fall only from a natural, and data only to a part of it. *)

From Coq Require Import List ZArith Bool Lia.
From Diacritic.Ml Require Export Readings.

Fixpoint is_inside (part whole : term) : bool :=
  match whole with Op (Construct _ _) vs => existsb (fun v => term_eqb v part || is_inside part v) vs | _ => false end.

Fixpoint is_smaller (k : knowledge) (news olds : list term) : formula :=
  match news, olds with
  | new :: news, old :: olds =>
      let old := resolve k old in
      let (falls, does_not_rise) :=
        match both (as_number k new) (as_number k old) with
        | Some (m, n) => (Formula.all [Formula.less m n; Formula.natural n], Formula.at_most m n)
        | None => (Formula.truth (is_inside new old), Formula.truth (term_eqb new old))
        end in
      Formula.any [falls; Formula.all [does_not_rise; is_smaller k news olds]]
  | _, _ => Formula.truth false
  end.

(** Integers come before all other values, and the negative ones are level. *)
Definition tier (v : term) : nat := match v with Int _ => 0 | _ => size v end.
Definition height (v : term) : nat := match v with Int n => Z.to_nat (n + 1) | _ => 0 end.

Definition lower (v w : term) : Prop := tier v < tier w \/ tier v = tier w /\ height v < height w.
Definition level (v w : term) : Prop := tier v = tier w /\ height v = height w.

Inductive smaller : list term -> list term -> Prop :=
| smaller_here v w vs ws : lower v w -> length vs = length ws -> smaller (v :: vs) (w :: ws)
| smaller_later v w vs ws : level v w -> smaller vs ws -> smaller (v :: vs) (w :: ws).

Lemma smaller_length vs ws : smaller vs ws -> length vs = length ws.
Proof. induction 1; simpl; congruence. Qed.

Theorem smaller_well_founded : well_founded smaller.
Proof.
  enough (H : forall n ws, length ws = n -> Acc smaller ws) by (intros ws; now eapply H).
  induction n as [|n IH]; [intros [|]; [constructor; inversion 1|easy]|].
  enough (H : forall a b ws, Acc smaller ws -> length ws = n -> forall w, tier w = a -> height w = b -> Acc smaller (w :: ws))
    by (intros [|w ws] [= L]; eauto).
  induction a as [a Tiers] using lt_wf_ind. induction b as [b Heights] using lt_wf_ind. induction 1 as [ws _ Rest].
  intros L w <- <-. constructor. intros ? H. inversion_clear H as [v ? vs ? [Low|[E Low]] Len|v ? vs ? [E E'] Small].
  - apply (Tiers _ Low (height v)); trivial; try apply IH; congruence.
  - apply (Heights _ Low); trivial; try apply IH; congruence.
  - apply Rest; trivial. apply smaller_length in Small. congruence.
Qed.

Lemma inside_size at_ sigma part whole :
  is_inside part whole = true -> size (instance at_ sigma part) < size (instance at_ sigma whole).
Proof.
  induction whole as [| | | |o vs IH] using term_induction; try easy. rewrite instance_op. destruct o; try easy. simpl.
  induction IH as [|v vs H _ IH]; [easy|]. simpl. rewrite !orb_true_iff, term_eqb_eq. intros [[->|?%H]|?%IH]; lia.
Qed.

Lemma inside_lower at_ sigma part whole : is_inside part whole = true -> lower (instance at_ sigma part) (instance at_ sigma whole).
Proof.
  intros I. left. pose proof (inside_size at_ sigma _ _ I) as L. destruct whole; try easy. rewrite instance_op in *.
  destruct (instance at_ sigma part); simpl in *; lia.
Qed.

Theorem is_smaller_sound {T : setting} k ρ news : fits k ρ -> forall olds, length news = length olds ->
  holds ρ (is_smaller k news olds) = true -> smaller (map (ground ρ) news) (map (ground ρ) olds).
Proof.
  intros F. induction news as [|new news IH]; intros [|old olds] L; try easy. injection L as L. cbn [is_smaller map].
  rewrite <- (ground_resolve _ _ F old). generalize (resolve k old). clear old. intros old.
  assert (Len : length (map (ground ρ) news) = length (map (ground ρ) olds)) by now rewrite !map_length.
  destruct (both _ _) as [[m n]|] eqn:B; repeat (autorewrite with arithmetic; cbn [existsb forallb]);
    rewrite !andb_true_r, orb_false_r, orb_true_iff, !andb_true_iff.
  - apply both_some in B as [M N]. rewrite (as_number_sound _ _ F _ _ M), (as_number_sound _ _ F _ _ N), Z.ltb_lt, !Z.leb_le.
    intros H. destruct (Nat.lt_ge_cases (height (Int (amount ρ m))) (height (Int (amount ρ n)))) as [Low|High].
    + apply smaller_here; [now right|easy].
    + simpl in High. destruct H as [|[? Rest]]; [lia|]. apply smaller_later; [split; simpl; lia|auto].
  - intros [I|[->%term_eqb_eq Rest]]; [apply smaller_here; [now apply inside_lower|easy]|apply smaller_later; [easy|auto]].
Qed.
