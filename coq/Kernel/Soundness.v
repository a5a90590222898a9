(** * What a calculus has to show for the checker to be sound

    The checker works on terms with unknowns, and the theory of a calculus on their instances.
    [always] joins the two. *)

From Diacritic.Theory Require Export Reduction.
From Diacritic.Kernel Require Export Checker.

Definition family := (term -> term) -> Prop.

Definition always (instances : family) (Q : rel term) (p : pair) :=
  forall f, instances f -> Q (f (fst p)) (f (snd p)).

Lemma always_mirror instances Q p : symmetric Q -> always instances Q p -> always instances Q (mirror p).
Proof. intros HQ H f Hf. apply HQ, H, Hf. Qed.

Section Runs.
  Context {instances : family} {step : rel term} {next : term -> next_move}.
  Hypothesis next_sound : forall t u, next t = Steps u -> always instances step (t, u).

  Lemma advance_sound n : forall t u, advance next n t = Some u -> always instances (star step) (t, u).
  Proof.
    induction n as [| n IH]; intros t u; cbn; [intros [= <-] f _; constructor |].
    destruct (next t) as [t' | |] eqn:E; try easy.
    intros H f Hf. exact (star_step _ _ _ _ (next_sound _ _ E f Hf) (IH _ _ H f Hf)).
  Qed.

  Lemma normal_form_sound n : forall t u,
    normal_form next n t = Some u -> next u = Normal /\ always instances (star step) (t, u).
  Proof.
    induction n as [| n IH]; intros t u; cbn; destruct (next t) as [t' | |] eqn:E; try easy;
      try (intros [= <-]; split; [exact E | intros f _; constructor]).
    intros [Hu H]%IH. split; [exact Hu |]. intros f Hf. exact (star_step _ _ _ _ (next_sound _ _ E f Hf) (H f Hf)).
  Qed.

  Lemma normal_form_normal n t u : next t = Normal -> normal_form next n t = Some u -> u = t.
  Proof. destruct n; cbn; intros ->; congruence. Qed.
End Runs.

Lemma all2_Forall {A B} (test : A -> B -> bool) (P : B -> Prop) xs :
  Forall (fun x => forall y, test x y = true -> P y) xs -> forall ys, all2 test xs ys = true -> Forall P ys.
Proof.
  induction 1 as [| x xs Hx _ IH]; intros [| y ys]; cbn; try easy.
  intros [H1 H2]%andb_prop. constructor; auto.
Qed.

Lemma derivation_induction (P : derivation -> Prop) :
  P Todo -> (forall n, P (Cite n)) -> (forall n i, P (Use n i)) ->
  (forall f ds, Forall P ds -> P (By f ds)) -> forall d, P d.
Proof.
  intros Htodo Hcite Huse Hby. fix IH 1. intros [| n | n i | f ds]; [apply Htodo | apply Hcite | apply Huse |].
  apply Hby. induction ds as [| d ds IHds]; constructor; [apply IH | exact IHds].
Qed.

Section Soundness.
  Variable K : calculus.
  Variable instances : family.
  Variables step bisimilar : rel term.

  (** [derived l R]: what the techniques that label [l] permits make of [R]. *)
  Variable derived : label -> rel term -> rel term.

  (** [fits R t s]: [t] and [s] are normal forms, and what they owe is derived from [R]. *)
  Variable fits : rel term -> rel term.

  Local Notation always := (always instances).

  Definition answers (R : rel term) : rel term := fun t s =>
    (exists t' s', step t t' /\ star step s s' /\ derived Step R t' s')
    \/ (exists s', star step s s' /\ fits R t s').

  Record sound_calculus : Prop := {
    renaming_sound : forall Q xi kappa p, always Q p -> always Q (both (renamed xi kappa) p);
    instance_sound : forall i p,
      is_sorted (strategy_of K) i = true -> always bisimilar p -> always bisimilar (both (instantiate i) p);
    next_sound : forall t u, next K t = Steps u -> always step (t, u);
    row_sound : forall R t s os,
      symmetric R -> next K t = Normal -> next K s = Normal -> row K t s = Some os ->
      Forall (fun o => always (derived (fst o) R) (snd o)) os ->
      always (fits R) (t, s) /\ always (fits R) (s, t);
    premises_sound : forall R l f goal ps,
      permits l f goal = true -> premises K f goal = Some ps ->
      Forall (always (derived l R)) ps -> always (derived l R) goal;
    unknowns_sound : forall goal p, without_unknowns K goal = Some p -> always bisimilar p -> always bisimilar goal;
    derived_base : forall l R, R ⊆ derived l R;
    derived_symmetric : forall l R, symmetric R -> symmetric (derived l R);
    is_symmetric : symmetric bisimilar;
    is_transitive : transitive bisimilar;
    techniques_sound : forall R,
      symmetric R -> R ⊆ answers (R ∪ bisimilar) -> derived Goal (R ∪ bisimilar) ⊆ bisimilar }.

  Hypothesis sound : sound_calculus.

  Section Relation.
    Variables lemmas pairs : list pair.
    Hypothesis lemmas_hold : Forall (always bisimilar) lemmas.

    (** All the instances of the pairs, either way round. *)
    Definition candidate : rel term := fun t s =>
      exists p f, In p pairs /\ instances f /\ ((t, s) = both f p \/ (s, t) = both f p).

    Let known := candidate ∪ bisimilar.

    Lemma candidate_symmetric : symmetric candidate.
    Proof. intros t s (p & f & Hp & Hf & H). exists p, f. tauto. Qed.

    Lemma known_symmetric : symmetric known.
    Proof. intros t s [H | H]; [left; now apply candidate_symmetric | right; now apply (is_symmetric sound)]. Qed.

    Lemma stands_for_known l p goal : stands_for p goal = true -> always known p -> always (derived l known) goal.
    Proof.
      intros (xi & kappa & E)%stands_for_spec H%(renaming_sound sound _ xi kappa) f Hf.
      apply (derived_base sound). destruct E as [-> | ->]; [| apply known_symmetric]; exact (H f Hf).
    Qed.

    Lemma derives_sound l d : forall goal, derives K lemmas pairs l d goal = true -> always (derived l known) goal.
    Proof.
      induction d as [| n | n i | f ds IH] using derivation_induction; intros goal; cbn [derives]; [easy | | |].
      - destruct (nth_error pairs n) as [p |] eqn:Hp; [intros H | easy].
        apply (stands_for_known l _ _ H). intros f Hf. left. exists p, f. eauto using nth_error_In.
      - destruct (nth_error lemmas n) as [law |] eqn:Hlaw; [intros [Hi H]%andb_prop | easy].
        apply (stands_for_known l _ _ H). intros f Hf. right. revert f Hf.
        apply (instance_sound sound _ _ Hi). rewrite Forall_forall in lemmas_hold. eauto using nth_error_In.
      - destruct (permits l f goal) eqn:Hf, (premises K f goal) as [ps |] eqn:Hps; try easy.
        intros H. apply (premises_sound sound _ _ _ _ _ Hf Hps). exact (all2_Forall _ _ _ IH _ H).
    Qed.

    Let paid (o : obligation) := always (derived (fst o) known) (snd o).

    Lemma normal_forms_answer fuel t s os :
      owed_by_normal_forms K fuel (t, s) = Some os -> Forall paid os ->
      (next K t = Normal -> always (answers known) (t, s)) /\ (next K s = Normal -> always (answers known) (s, t)).
    Proof.
      unfold owed_by_normal_forms. cbn [fst snd].
      destruct (normal_form (next K) fuel t) as [t' |] eqn:Et, (normal_form (next K) fuel s) as [s' |] eqn:Es; try easy.
      destruct (normal_form_sound (next_sound sound) _ _ _ Et) as [Ht' Ht].
      destruct (normal_form_sound (next_sound sound) _ _ _ Es) as [Hs' Hs].
      intros Hrow Hpaid. destruct (row_sound sound _ _ _ _ known_symmetric Ht' Hs' Hrow Hpaid) as [Hleft Hright].
      split; intros Hnormal f Hf; right.
      - rewrite (normal_form_normal _ _ _ Hnormal Et) in Hleft.
        exists (f s'). split; [apply (Hs f Hf) | apply (Hleft f Hf)].
      - rewrite (normal_form_normal _ _ _ Hnormal Es) in Hright.
        exists (f t'). split; [apply (Ht f Hf) | apply (Hright f Hf)].
    Qed.

    Lemma step_answers t s t' s' :
      next K t = Steps t' -> s' = s \/ next K s = Steps s' -> paid (Step, (t', s')) -> always (answers known) (t, s).
    Proof.
      intros Ht Hs H f Hf. left. exists (f t'), (f s'). split; [exact (next_sound sound _ _ Ht f Hf) |].
      split; [| exact (H f Hf)].
      destruct Hs as [-> | Hs]; [constructor | exact (star_one _ _ _ (next_sound sound _ _ Hs f Hf))].
    Qed.

    Lemma paid_mirror l t s : paid (l, (t, s)) -> paid (l, (s, t)).
    Proof. apply always_mirror, (derived_symmetric sound), known_symmetric. Qed.

    Lemma debts_answer fuel t s os :
      debts K fuel (t, s) = Some os -> Forall paid os -> always (answers known) (t, s) /\ always (answers known) (s, t).
    Proof.
      unfold debts. cbn [fst snd]. pose proof (normal_forms_answer fuel t s) as Hnormal.
      destruct (next K t) as [t' | |] eqn:Et, (next K s) as [s' | |] eqn:Es; try easy.
      - intros [= <-] H%Forall_inv. split; eapply step_answers; eauto using paid_mirror.
      - destruct (owed_by_normal_forms _ _ _); [intros [= <-] [H Hrest]%Forall_cons_iff | easy].
        split; [eapply step_answers; eauto | now eapply Hnormal].
      - destruct (owed_by_normal_forms _ _ _); [intros [= <-] [H Hrest]%Forall_cons_iff | easy].
        split; [now eapply Hnormal | eapply step_answers; eauto using paid_mirror].
      - intros E H. split; now eapply (Hnormal os E H).
    Qed.

    Lemma closed_answers fuel e : is_closed K lemmas pairs fuel e = true ->
      always (answers known) (related e) /\ always (answers known) (mirror (related e)).
    Proof.
      unfold is_closed. destruct (related e) as [t s], (debts K fuel (t, s)) as [os |] eqn:E; [intros H | easy].
      apply (debts_answer _ _ _ _ E), Forall_forall. intros o Ho. rewrite forallb_forall in H. specialize (H o Ho).
      unfold justifies in H. destruct (find _ _) as [[l d] |]; [exact (derives_sound _ _ _ H) | easy].
    Qed.

    Hypothesis candidate_answers : candidate ⊆ answers known.

    Lemma goal_sound d goal : derives_goal K lemmas pairs d goal = true -> always bisimilar goal.
    Proof.
      assert (Hplain : forall d p, derives K lemmas pairs Goal d p = true -> always bisimilar p).
      { intros d' p H f Hf. apply (techniques_sound sound _ candidate_symmetric candidate_answers).
        exact (derives_sound _ _ _ H f Hf). }
      destruct d as [| | | [] [| d [|]]]; try apply Hplain. cbn.
      destruct (without_unknowns K goal) eqn:E; [intros H%Hplain | easy]. exact (unknowns_sound sound _ _ E H).
    Qed.
  End Relation.

  Lemma links_sound via : forall t s, Forall (always bisimilar) (links t via s) -> always bisimilar (t, s).
  Proof.
    induction via as [| u via IH]; intros t s [H Hrest]%Forall_cons_iff; [exact H |].
    intros f Hf. exact (is_transitive sound _ _ _ (H f Hf) (IH _ _ Hrest f Hf)).
  Qed.

  Theorem check_sound lemmas pf :
    Forall (always bisimilar) lemmas -> check K lemmas pf = true -> always bisimilar (claimed pf).
  Proof.
    intros Hlemmas [Hgoals Hpairs]%andb_prop. rewrite forallb_forall in Hpairs.
    rewrite (surjective_pairing (claimed pf)). apply (links_sound (via pf)).
    revert Hgoals. apply all2_Forall, Forall_forall. intros d _. apply (goal_sound _ _ Hlemmas).
    intros t s (p & f & (e & <- & He)%in_map_iff & Hf & E).
    destruct (closed_answers _ _ Hlemmas _ _ (Hpairs e He)) as [Hleft Hright].
    destruct E as [[= -> ->] | [= -> ->]]; [exact (Hleft f Hf) | exact (Hright f Hf)].
  Qed.

  (** The same, for claims that pass a test of their syntax. *)
  Corollary written_sound (is_written : pair -> bool) lemmas pf :
    let holds p := is_written p = true /\ always bisimilar p in
    Forall holds lemmas -> is_written (claimed pf) && check K lemmas pf = true -> holds (claimed pf).
  Proof.
    intros holds Hlemmas [Hwritten H]%andb_prop. split; [exact Hwritten |].
    apply (check_sound lemmas); [| exact H]. revert Hlemmas. apply Forall_impl. now intros p [].
  Qed.
End Soundness.

(** For a calculus whose techniques are a compatible set: those that a label permits. *)
Definition permitted {T} (strong : T -> Prop) (l : label) : T -> Prop := if is_passive l then strong else any.
