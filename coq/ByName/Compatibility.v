(** * Each technique by name keeps the clauses, if its premises meet them *)

From Diacritic.ByName Require Export Bisimulation.

Section Evolution.
  Variables (v : variant) (T : rel term).
  Hypothesis Hclosed : closed (up_to v) any T.
  Let HT := closed_written v T Hclosed.

  Local Notation clauses := (clauses v T).
  Local Notation neutral_answer := (neutral_answer v T).

  Lemma spines_clause x n m : spines T x n m -> clauses n m.
  Proof. intros H. now apply (neutral_clause _ _ x), (spine_reached _ _ _ _ _ m). Qed.

  Lemma lam_evolves t s : T t s -> clauses (Lam t) (Lam s).
  Proof. now apply lam_clause, body_reached. Qed.

  Lemma refl_evolves t : clauses t t.
  Proof.
    destruct (forms t) as [[u Hu] | [[body ->] | [x Hx]]].
    - apply (step_clause _ _ _ _ _ Hu), (closed_beta HT _ u _ u); auto using run_standard, star_one, (closed_refl HT).
    - apply lam_evolves, (closed_refl HT).
    - apply (spines_clause x), (spines_refl HT), Hx.
  Qed.

  Lemma diverge_evolves t s : endless v t -> endless v s -> clauses t s.
  Proof.
    intros Ht Hs. destruct (forms t) as [[u Hu] | [[body ->] | [x Hx]]]; [| | destruct (Ht 0); eauto].
    - apply (step_clause _ _ _ _ _ Hu), (Hclosed Diverge I). constructor; [| exact Hs]. intros n H. eapply Ht. eauto.
    - apply (lam_clause _ _ _ _ (applied s)).
      + apply body_by_eta. destruct v; [destruct (Ht 0) |]; auto.
      + apply (Hclosed Diverge I). constructor; intros n H; [eapply Ht | eapply Hs]; eauto using ends_of_applied.
  Qed.

  (** ** [beta] *)

  Lemma spines_expand x n n' m m' :
    spines standard x n n' -> spines standard x m m' -> spines T x n' m' -> spines T x n m.
  Proof.
    intros Hn Hm H. revert n m Hn Hm.
    induction H; inversion 1; inversion 1; subst; eauto using (closed_beta HT).
  Qed.

  Lemma spines_standard x n m : spines standard x n m -> n ==> m.
  Proof. induction 1; auto. Qed.

  Lemma spines_standard_applied x n m : spines standard x n m -> spines standard (S x) (applied n) (applied m).
  Proof. intros H. constructor; [| auto]. induction H; constructor; [assumption | now apply standard_lift]. Qed.

  Lemma answer_expand x n' s' : neutral_answer x n' s' ->
    forall n s, spines standard x n n' -> s ==> s' -> neutral_answer x n s.
  Proof.
    induction 1 as [x n' s' m' Hrun H | x n' s' Hv _ _ IH]; intros n s Hn Hs.
    - destruct (standard_to_neutral x _ _ (standard_then_run _ _ _ Hs Hrun)) as (m & Hm & Hparts).
      + apply (spines_neutral _ _ _ _ H).
      + eauto using spine_reached, spines_expand.
    - apply spine_by_eta; [exact Hv | apply (spines_neutral _ _ _ _ Hn) |].
      auto using spines_standard_applied, standard_applied.
  Qed.

  Lemma body_expand s s' b' : s ==> s' -> body_of v s' b' -> exists b, body_of v s b /\ b ==> b'.
  Proof.
    intros Hs [c Hrun | Hv]; [| eauto using body_by_eta, standard_applied].
    destruct (standard_to_lam _ _ (standard_then_run _ _ _ Hs Hrun)) as (b & Hb & H). eauto using body_reached.
  Qed.

  Lemma clauses_back t u s : t -->* u -> T u s -> clauses u s -> clauses t s.
  Proof.
    intros [| a a' b Hstep Hrest%run_standard] Hrelated H; [exact H |].
    now apply (step_clause _ _ _ _ _ Hstep), (closed_beta HT _ b _ s).
  Qed.

  Lemma beta_evolves t t' s s' : t ==> t' -> s ==> s' -> T t' s' -> clauses t' s' -> clauses t s.
  Proof.
    intros Ht Hs Hrelated H. destruct H as [t' u' s' Hstep H | a' s' b' Hbody H | x n' s' H].
    - destruct (standard_to_step _ _ Ht _ Hstep) as (u & Hu & Hrest). eauto using step_clause, (closed_beta HT).
    - destruct (standard_to_lam _ _ Ht) as (a & Hrun & Ha), (body_expand _ _ _ Hs Hbody) as (b & Hb & Hrest).
      apply (clauses_back _ _ _ Hrun); [apply (closed_beta HT _ (Lam a') _ s'); auto |].
      eauto using lam_clause, (closed_beta HT).
    - destruct (standard_to_neutral _ _ _ Ht (answer_neutral _ _ _ _ _ H)) as (n & Hrun & Hn).
      apply (clauses_back _ _ _ Hrun); [exact (closed_beta HT _ _ _ _ (spines_standard _ _ _ Hn) Hs Hrelated) |].
      exact (neutral_clause _ _ _ _ _ (answer_expand _ _ _ H _ _ Hn Hs)).
  Qed.

  (** ** The two techniques for [head] *)

  Lemma eta_evolves t s : v = Head -> clauses (applied t) (applied s) -> clauses t s.
  Proof.
    intros Hv H. destruct (forms t) as [[u Hu] | [[body ->] | [x Hx]]].
    - apply (step_clause _ _ _ _ _ Hu), (Hclosed Eta I), by_eta; [exact Hv |].
      exact (step_answered _ _ _ _ _ H (weak_step_applied _ _ Hu)).
    - exact (lam_clause _ _ _ _ _ (body_by_eta _ _ Hv) (step_answered _ _ _ _ _ H (applied_lam _))).
    - apply (neutral_clause _ _ x), spine_by_eta; auto using neutral_answered, neutral_applied.
  Qed.

  (** A step under a binder counts as a step: [(\x. u) x] spends one to reach [u], just as [t] does. *)
  Lemma step_evolves t u s : step v t u -> T u s -> clauses t s.
  Proof.
    intros [a b Hstep | a b Hv Hstep] H; [eauto using step_clause |].
    apply (lam_clause _ _ _ _ (applied s)); [now apply body_by_eta |].
    exact (Hclosed SameStep I _ _ (by_same_step _ _ _ _ _ _ Hstep (applied_lam b) (closed_applied HT _ _ H))).
  Qed.

  (** ** [app] and [subst] *)

  (** A neutral term stays so if its variable is only renamed. *)
  Lemma answer_renamed x n s : neutral_answer x n s -> forall y sigma tau,
    (forall z, T (sigma z) (tau z)) -> sigma x = Var y -> tau x = Var y ->
    neutral_answer y (subst sigma n) (subst tau s).
  Proof.
    induction 1 as [x n s m Hrun H | x n s Hv Hn _ IH]; intros y sigma tau Hsigma Hx Hx'.
    - eauto using spine_reached, star_subst, (spines_subst HT).
    - apply spine_by_eta; [exact Hv | apply (neutral_subst _ _ _ _ Hn); now rewrite Hx |].
      rewrite <- !subst_applied. apply IH; [now apply (closed_up HT) | |]; cbn; unfold lifted; now rewrite ?Hx, ?Hx'.
  Qed.

  Lemma app_evolves t t' s s' : clauses t t' -> T s s' -> clauses (App t s) (App t' s').
  Proof.
    intros [a u a' Hstep H | a a' b Hbody H | x n a' H] Hs.
    - apply (step_clause _ _ _ (App u s)); auto using (closed_app HT).
    - apply (step_clause _ _ _ _ _ (beta _ _)), (closed_beta HT _ (open a s) _ (open b s'));
        auto using (closed_open HT).
      destruct Hbody; [now apply run_standard, star_beta | now rewrite open_applied].
    - apply (neutral_clause _ _ x). destruct H as [x n a' m Hrun H | x n a' _ _ H].
      + apply (spine_reached _ _ _ _ _ (App m s')); auto using star_function.
      + rewrite <- !open_applied. apply (answer_renamed _ _ _ H); auto using (closed_extend HT).
  Qed.

  Lemma subst_unless_neutral t s sigma tau :
    clauses t s -> (forall x, T (sigma x) (tau x)) ->
    (forall x, neutral_answer x t s -> clauses (subst sigma t) (subst tau s)) -> clauses (subst sigma t) (subst tau s).
  Proof.
    intros [a u b Hstep H | a a' b Hbody H | x n b H] Hsigma Hneutral; [| | eauto].
    - apply (step_clause _ _ _ (subst sigma u)); auto using weak_step_subst, (closed_subst HT).
    - apply (lam_clause _ _ _ _ (subst (up tau) b)); [| now apply (closed_subst HT), (closed_up HT)].
      destruct Hbody as [b Hrun | Hv]; [exact (body_reached _ _ _ (star_subst tau _ _ Hrun)) |].
      rewrite subst_applied. now apply body_by_eta.
  Qed.

  Lemma lift_evolves t s : clauses t s -> clauses (lift t) (lift s).
  Proof.
    intros H. rewrite !lift_subst. apply subst_unless_neutral; auto using (closed_refl HT).
    intros x Hx. apply (neutral_clause _ _ (S x)), (answer_renamed _ _ _ Hx); auto using (closed_refl HT).
  Qed.

  Lemma answer_substituted x n s : neutral_answer x n s -> forall sigma tau,
    (forall z, T (sigma z) (tau z)) -> clauses (sigma x) (tau x) -> clauses (subst sigma n) (subst tau s).
  Proof.
    induction 1 as [x n s m Hrun H | x n s Hv Hn _ IH]; intros sigma tau Hsigma Hx.
    - apply (beta_evolves _ (subst sigma n) _ (subst tau m)); auto using run_standard, star_subst; clear Hrun.
      + exact (closed_subst HT _ _ _ _ (spines_related HT _ _ _ H) Hsigma).
      + induction H; [exact Hx |]. apply app_evolves; auto using (closed_subst HT).
    - apply (eta_evolves _ _ Hv). rewrite <- !subst_applied.
      apply IH; [now apply (closed_up HT) | now apply lift_evolves].
  Qed.

  (** Only what goes to the head has to meet the clauses. *)
  Lemma subst_evolves t s sigma tau :
    clauses t s -> (forall x, T (sigma x) (tau x)) -> (forall x, neutral_answer x t s -> clauses (sigma x) (tau x)) ->
    clauses (subst sigma t) (subst tau s).
  Proof. intros H Hsigma Hhead. apply subst_unless_neutral; eauto using answer_substituted. Qed.

  Lemma techniques_evolve f R : R ⊆ T -> R ⊆ clauses -> up_to v f R ⊆ clauses.
  Proof.
    intros HRT HR t s [].
    - apply refl_evolves.
    - now apply diverge_evolves.
    - eapply beta_evolves; eauto.
    - apply lam_evolves; auto.
    - apply subst_evolves; auto.
    - apply app_evolves; auto.
    - apply eta_evolves; auto.
    - eapply step_evolves, step_answered; eauto.
  Qed.
End Evolution.

(** Induction on a derivation, knowing that its premises are derived. *)
Lemma closure_induction v (allowed : rule -> Prop) (R P : rel term) :
  R ⊆ P -> (forall f X, allowed f -> X ⊆ closure (up_to v) allowed R -> X ⊆ P -> up_to v f X ⊆ P) ->
  closure (up_to v) allowed R ⊆ P.
Proof.
  intros HR Hrule t s H. apply (H (fun t s => closure (up_to v) allowed R t s /\ P t s)); clear t s H.
  - intros t s H. split; [apply closure_base | apply HR]; exact H.
  - intros f Hf t s H. split.
    + apply (closure_closed _ _ (up_to_monotone v) R f Hf). revert t s H. apply up_to_monotone. now intros t s [].
    + revert t s H. apply Hrule; [exact Hf | |]; now intros t s [].
Qed.

Notation freely v := (closure (up_to v) any).

Lemma freely_closed v R : closed (up_to v) any (freely v R).
Proof. apply closure_closed, up_to_monotone. Qed.

(** A simulation up to the techniques is part of a simulation. *)
Theorem up_to_sound v R : R ⊆ clauses v (freely v R) -> freely v R ⊆ similar v.
Proof.
  intros HR. apply coinduction, closure_induction; [exact HR |]. intros f X _. apply techniques_evolve, freely_closed.
Qed.
