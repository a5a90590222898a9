(** Under every valuation, the value that [Conditions] gives a condition is the one that [Readings] gives its instance. *)

From Coq Require Import List ZArith Bool Lia.
From Diacritic.Ml Require Export Conditions.

Local Opaque deepest.

Lemma never_negative_positive at_ t : forall f g sigma,
  never_negative f t = true -> sigma f = Var g -> positive g (instance at_ sigma t).
Proof.
  induction t as [x|t IH|t s _ _|n|o ts IH] using term_induction; intros f g sigma N E; try easy.
  - apply positive_lam, (IH (S f)); [easy|]. simpl. now rewrite E.
  - destruct t; try easy. apply Nat.eqb_eq in N as ->. unfold instance. simpl. rewrite E. constructor.
  - now apply positive_int, Z.leb_le.
  - assert (All : forall us, incl us ts -> forallb (never_negative f) us = true -> Forall (positive g) (map (instance at_ sigma) us)).
    { intros us I. rewrite Forall_map, forallb_forall. rewrite Forall_forall in *. eauto. }
    rewrite instance_op. destruct o as [|[|]| | | | | |[]| |]; try easy.
    1: destruct ts; [easy|]; apply positive_match, All; [now apply incl_tl|easy].
    all: apply andb_prop in N as [L N%All]; [|easy]; destruct ts as [|t [|s [|]]]; try easy;
      inversion_clear N as [|? ? ? N']; inversion_clear N'; constructor; auto.
Qed.

Lemma checked_positive at_ sigma measure v : check_measure measure = Some true -> (0 <= measure_at (instance at_ sigma measure) v)%Z.
Proof.
  unfold check_measure. intros H.
  repeat match type of H with match ?x with _ => _ end = _ => destruct x; try discriminate H end.
  injection H as H. apply measure_positive, positive_match. apply Forall_map, Forall_map, Forall_forall.
  rewrite forallb_forall in H. intros branch I%H. now apply (never_negative_positive _ _ 1).
Qed.

Lemma part_is_smaller at_ sigma x whole : is_part x whole = true -> size (sigma x) < size (instance at_ sigma whole).
Proof.
  induction whole as [| | | |o vs IH] using term_induction; try easy. rewrite instance_op. simpl.
  induction IH as [|v vs H _ IH]; [easy|]. simpl. rewrite !orb_true_iff, term_eqb_eq.
  intros [[->|?%H]|?%IH]; [change (instance at_ sigma (Var x)) with (sigma x)|..]; lia.
Qed.

Lemma all_of_each {A} (f : term -> option term) (g : A -> term) ts vs :
  Forall2 (fun t v => f (g t) = Some (g v)) ts vs -> all_of f (map g ts) = Some (map g vs).
Proof. induction 1 as [|t v ts vs E _ IH]; simpl; [easy|]. now rewrite E, IH. Qed.

(** The setting in which measures have their true values. *)
Definition standard (at_ : nat -> nat) : setting := {| place := at_; measured := measure_at |}.

Section Soundness.
  Variable at_ : nat -> nat.
  Local Instance chosen : setting := standard at_.

  (** The moment [actual] has all that the symbolic one says. *)
  Definition shows (ρ : valuation) (symbolic : moment polynomial) (actual : moment Z) : Prop :=
    (forall l v, content symbolic l = Some v -> content actual (at_ l) = Some (ground ρ v)) /\
    (forall p, depth symbolic = Some p -> depth actual = Some (amount ρ p)).

  Definition showed ρ (symbolic : option (moment polynomial)) (actual : option (moment Z)) : Prop :=
    forall earlier, symbolic = Some earlier -> exists then_, actual = Some then_ /\ shows ρ earlier then_.

  (** The table is right, and has every call for which an atom may stand. *)
  Definition suffices (ρ : valuation) (within : list term) (known : table) : Prop :=
    (forall m v n, known m v = Some n -> n = measure_at m v) /\
    (forall m x, forallb (is_part x) within = true -> known m (value ρ x) <> None).

  Definition reads fuel within now old (t : term) (ρ : valuation) (v : term) : Prop :=
    forall known more now' old', fuel <= more -> suffices ρ within known -> shows ρ now now' -> showed ρ old old' ->
      read known more now' old' (ground ρ t) = Some (ground ρ v).

  Lemma ground_op ρ o ts : ground ρ (Op o ts) = Op (relocate_op at_ o) (map (ground ρ) ts).
  Proof. apply instance_op. Qed.

  Lemma is_value_ground ρ t : is_value (ground ρ t) = is_value t.
  Proof. apply is_value_instance, value_is_value. Qed.

  Lemma choice_gives f yes no : gives (choice f yes no) (fun ρ v => ground ρ v = ground ρ (if holds ρ f then yes else no)).
  Proof.
    intros P. unfold choice. destruct (term_eqb yes no) eqn:E.
    { apply term_eqb_eq in E as <-. apply sound_done. intros ρ _. now destruct (holds ρ f). }
    after current_gives as k. destruct (both _ _) as [[g h]|] eqn:B.
    - apply both_some in B as [G H]. eapply sound_weaken; [apply name_gives|]. intros ρ v [_ F] ->. cbn [denoted].
      rewrite Formula.holds_choose. symmetry. destruct (holds ρ f); now apply (as_formula_sound k).
    - after needs_gives as m. after needs_gives as n. eapply sound_bind; [apply atom_gives|intros p].
      + intros ρ p H. rewrite Formula.holds_choose, !Formula.holds_equal, H. simpl. destruct (holds ρ f); apply Z.eqb_refl.
      + eapply sound_weaken; [apply name_gives|]. intros ρ v [[[[_ F] M] N] H] ->. cbn [denoted]. rewrite H. simpl.
        symmetry. destruct (holds ρ f); now apply (as_number_sound k).
  Qed.

  Lemma matching_gives part (R : term -> valuation -> term -> Prop) d subject branches :
    (forall t, gives (part t) (R t)) ->
    gives (matching part d subject branches) (fun ρ v => exists t w,
      taken d (ground ρ subject) (map (ground ρ) branches) = Some (ground ρ t) /\ R t ρ w /\ ground ρ v = ground ρ w).
  Proof.
    intros H. assert (Branch : forall s, gives (do t <- needs (taken d s branches); part t)
      (fun ρ v => exists t, taken d (ground ρ s) (map (ground ρ) branches) = Some (ground ρ t) /\ R t ρ v)).
    { intros s P. after needs_gives as t. eapply sound_weaken; [apply H|]. intros ρ v [_ T] ?. exists t. split; [now apply taken_instance|easy]. }
    intros P. unfold matching. destruct (as_variable subject).
    - after current_gives as k. destruct (as_formula k subject) as [f|] eqn:E; [|apply sound_halt].
      after Branch as yes. after Branch as no. eapply sound_weaken; [apply choice_gives|].
      intros ρ v [[[_ F] (t & ? & ?)] (s & ? & ?)] ->. rewrite (as_formula_sound _ _ F _ _ E).
      destruct (holds ρ f); [exists t, yes|exists s, no]; auto.
    - eapply sound_weaken; [apply Branch|]. intros ρ v _ (t & ? & ?). eauto.
  Qed.

  Lemma measuring_gives unfold fuel within measure v : fuel <= deepest ->
    (forall t, gives (unfold t) (reads fuel (v :: within) no_moment None t)) ->
    gives (measuring unfold within measure v) (fun ρ r => forall known more, fuel <= more -> suffices ρ within known ->
      match known (ground ρ measure) (ground ρ v) with
      | Some n => Some (Int n)
      | None => given body <- applied (ground ρ measure) (ground ρ v); read known more no_moment None body
      end = Some (ground ρ r)).
  Proof.
    intros L H P. unfold measuring. destruct (check_measure measure) as [is_natural|] eqn:C; [|apply (sound_halt P Stuck)].
    change (bind (needs (Some is_natural)) ?next) with (next is_natural). cbv beta.
    after current_gives as k. destruct (as_unknown k v) as [x|] eqn:U.
    - assert (v = Var x) as -> by (destruct v; try easy; unfold as_unknown in U; simpl in U; destruct (meaning_of _ _); congruence).
      destruct (forallb _ within) eqn:W; [|apply sound_halt]. eapply sound_bind; [apply atom_gives|intros p].
      + intros ρ p E. destruct is_natural; [|easy]. rewrite Formula.holds_natural, E. now apply Z.leb_le, checked_positive.
      + eapply sound_weaken; [apply name_gives|]. intros ρ r [_ E] -> known more _ [Right Has]. cbn [denoted]. rewrite E.
        destruct (known _ _) eqn:K; [|now apply Has in K]. now rewrite (Right _ _ _ K).
    - after needs_gives as body. after H as r. after current_gives as k'. after needs_gives as p. apply sound_done.
      intros ρ [[[[_ A] R] F] N] known more M [Right Has]. apply (applied_instance at_ (value ρ)) in A.
      change (instance at_ (value ρ)) with (ground ρ) in A. destruct (known _ _) eqn:K.
      + rewrite (Right _ _ _ K). unfold measure_at, unfolded. rewrite A. cbn [and_then].
        rewrite R, (as_number_sound _ _ F _ _ N); try easy. split.
        * intros m w n. rewrite below_spec. destruct (_ <? _); congruence.
        * intros m x [X _]%andb_prop. apply (part_is_smaller at_ (value ρ)), Nat.ltb_lt in X. rewrite below_spec.
          change (instance at_ (value ρ)) with (ground ρ) in X. now rewrite X.
      + rewrite A. apply R; try easy. split; [easy|]. intros m x [_ X]%andb_prop. auto.
  Qed.

  Lemma reads_all fuel within now old ρ ts vs : Forall2 (fun t => reads fuel within now old t ρ) ts vs ->
    forall known more now' old', fuel <= more -> suffices ρ within known -> shows ρ now now' -> showed ρ old old' ->
    all_of (read known more now' old') (map (ground ρ) ts) = Some (map (ground ρ) vs).
  Proof. intros H **. apply all_of_each. induction H; constructor; auto. Qed.

  (** One step of [read], on the instance of a term that is no value. *)
  Local Ltac enter V :=
    intros known [|more] now' old' M K Now Old; [lia|]; apply le_S_n in M; cbn [read];
    rewrite is_value_ground, V; try rewrite ground_op; cbn [relocate_op map].

  Lemma value_of_gives fuel : fuel <= deepest ->
    forall within now old t, gives (value_of fuel within now old t) (reads fuel within now old t).
  Proof.
    induction fuel as [|fuel IH]; intros L within now old t P; [apply sound_halt|].
    apply Nat.lt_le_incl in L. specialize (IH L). cbn [value_of]. destruct (is_value t) eqn:V.
    { apply sound_done. intros ρ _. now enter V. }
    pose proof (fun ts => each_gives (value_of fuel within now old) (fun ρ t => reads fuel within now old t ρ) ts (IH _ _ _)) as Each.
    destruct t as [| |f a| |[d c|d| | | | | |p| |] ts]; try apply sound_halt.
    - after IH as g. after IH as v. destruct (is_rec g) eqn:G.
      + eapply sound_weaken; [apply (measuring_gives _ fuel); auto|]. intros ρ r [[_ F] A] R. enter V.
        change (ground ρ (App f a)) with (App (ground ρ f) (ground ρ a)). cbv iota. rewrite F, A by easy. cbn [and_then].
        replace (is_rec (ground ρ g)) with true by (now destruct g as [| | | |[]]). now apply R.
      + after needs_gives as body. eapply sound_weaken; [apply IH|]. intros ρ r [[[_ F] A] B] R. enter V.
        change (ground ρ (App f a)) with (App (ground ρ f) (ground ρ a)). cbv iota. rewrite F, A by easy. cbn [and_then].
        replace (is_rec (ground ρ g)) with false by (now destruct g as [| | | |[]]).
        rewrite (applied_instance _ _ _ _ _ B : applied (ground ρ g) (ground ρ v) = _). now apply R.
    - after Each as vs. apply sound_done. intros ρ [_ R]. enter V. now rewrite (reads_all _ _ _ _ _ _ _ R), ground_op.
    - destruct ts as [|subject branches]; [apply sound_halt|]. after IH as v.
      eapply sound_weaken; [apply matching_gives, IH|]. intros ρ r [_ R] (t & w & T & W & E). enter V.
      rewrite R by easy. cbn [and_then]. rewrite T, E. now apply W.
    - destruct ts as [|cell [|]]; try apply sound_halt. after IH as v. after needs_gives as l. after needs_gives as w.
      after current_gives as k. apply sound_done. intros ρ [[[[_ R] C] W] F]. enter V. rewrite R, ground_resolve by easy.
      destruct v as [| | | |[] [|]]; try easy. injection C as ->. now apply Now.
    - after Each as vs. eapply sound_weaken; [apply result_gives|]. intros ρ r [_ R] O. enter V.
      now rewrite (reads_all _ _ _ _ _ _ _ R).
    - destruct ts as [|inner [|]]; try apply sound_halt.
      + after needs_gives as p. eapply sound_weaken; [apply name_gives|]. intros ρ r [_ D] E. enter V. now rewrite (proj2 Now _ D), E.
      + after needs_gives as earlier. eapply sound_weaken; [apply IH|]. intros ρ r [_ E] R. enter V.
        destruct (Old _ E) as (? & -> & ?). now apply R.
  Qed.

  Lemma evaluate_reads now old t : gives (evaluate now old t) (reads deepest [] now old t).
  Proof.
    intros P. after current_gives as k. eapply sound_weaken; [apply value_of_gives, le_n|].
    intros ρ v [_ F]. unfold reads. now rewrite ground_resolve.
  Qed.

  Lemma whole_table ρ : suffices ρ [] (fun m v => Some (measure_at m v)).
  Proof. split; congruence. Qed.

  Theorem evaluate_gives now old t : gives (evaluate now old t) (fun ρ v =>
    forall now' old', shows ρ now now' -> showed ρ old old' -> reading now' old' (ground ρ t) = Some (ground ρ v)).
  Proof. intros P. eapply sound_weaken; [apply evaluate_reads|]. intros ρ v _ R **. apply R; auto using whole_table. Qed.

  (** So a condition is true of some stores just when its formula holds. *)
  Theorem formula_gives now old t : gives (formula_of now old t) (fun ρ f =>
    forall now' old', shows ρ now now' -> showed ρ old old' -> reading now' old' (ground ρ t) = Some (truth (holds ρ f))).
  Proof.
    intros P. after evaluate_gives as v. after current_gives as k. eapply sound_weaken; [apply needs_gives|].
    intros ρ f [[_ R] F] E. now rewrite <- (as_formula_sound _ _ F _ _ E).
  Qed.

  (** ** Solving *)

  Lemma read_measure fuel measure v : is_rec measure = true -> is_value v = true ->
    read (fun m v => Some (measure_at m v)) (S (S fuel)) no_moment None (App measure v) = Some (Int (measure_at measure v)).
  Proof. destruct measure as [| | | |[]]; try easy. intros _ V. cbn [read is_value and_then]. now rewrite V. Qed.

  Lemma consequence_sound (P : valuation -> Prop) x v a o :
    (forall ρ, P ρ -> value ρ x = ground ρ v /\ number ρ a = explained ρ o) -> sound P (consequence x v a o) (fun _ _ => True).
  Proof.
    intros H. destruct o as [| | |measure y|l r]; cbn [consequence]; try now apply sound_done.
    - destruct (_ && _) eqn:E; [|now apply sound_done]. apply andb_prop in E as [->%Nat.eqb_eq M].
      eapply sound_bind; [apply sound_attempt, evaluate_reads|intros n]. after current_gives as k.
      destruct (and_then n _) as [p|] eqn:N; [|now apply sound_done]. destruct n as [n|]; [|easy].
      apply sound_derive. intros ρ [[[X A]%H R] F]. rewrite Formula.holds_equal, Poly.value_atom, A. apply Z.eqb_eq.
      assert (E : read (fun m v => Some (measure_at m v)) (S (S deepest)) no_moment None (ground ρ (App measure v)) = Some (ground ρ n))
        by (apply (R _ eq_refl); auto using whole_table; easy).
      change (ground ρ (App measure v)) with (App (ground ρ measure) (ground ρ v)) in E.
      rewrite <- X, read_measure, (as_number_sound _ _ F _ _ N) in E; [|now destruct measure as [| | | |[]]|apply value_is_value].
      change (explained ρ (Measure measure x)) with (measure_at (ground ρ measure) (value ρ x)). congruence.
    - destruct (every_variable _ _); [now apply sound_done|]. after same_gives as f. apply sound_derive. intros ρ [[X A]%H E].
      unfold says_same in E. rewrite !ground_replace in E by easy. rewrite <- Poly.value_atom in A.
      rewrite Formula.holds_choose, Formula.holds_negated, (natural_coded _ _ _ A), <- E. now destruct (holds ρ f).
  Qed.

  Lemma consequences_sound x v os : forall (P : valuation -> Prop) first,
    (forall ρ, P ρ -> value ρ x = ground ρ v /\ forall a o, nth_error os a = Some o -> number ρ (a + first) = explained ρ o) ->
    sound P (consequences x v first os) (fun _ _ => True).
  Proof.
    induction os as [|o os IH]; intros P first H; [now apply sound_done|]. eapply sound_bind; [apply consequence_sound|intros ?; apply IH].
    - intros ρ [X O]%H. split; [easy|]. now apply (O 0).
    - intros ρ [[X O]%H _]. split; [easy|]. intros b p. rewrite Nat.add_succ_r. apply (O (S b)).
  Qed.

  Theorem solve_meets x v k k' ρ : solve x v k = (inl tt, k') -> meets k ρ -> value ρ x = ground ρ v ->
    exists σ, agrees k ρ σ /\ meets k' σ.
  Proof.
    unfold solve. destruct (_ && _) eqn:I; [|easy]. apply andb_prop in I as [X V]. intros E M Is.
    destruct (consequences_sound x v (origins k) (fits (with_solution x v k)) 0) with (k := with_solution x v k) as [G _]; [|easy|].
    - intros σ [F ?]%fits_with_solution. split; [easy|]. intros a. rewrite Nat.add_0_r. apply F.
    - rewrite E in G. apply (grows_meets _ _ G). now apply solution_meets.
  Qed.
End Soundness.
