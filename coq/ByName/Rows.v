(** * A relation that pays what its pairs owe is a simulation up to the techniques

    The one delicate row is [n] against [\x. h]. It owes [n x ~ h], with no step taken on the left, and [app] may derive
    that. But [h] is a head normal form with fewer binders in front, and so is the right side of each pair that a
    derivation brings to the head. So the pair cannot justify itself. *)

From Diacritic.ByName Require Export Similarity.

(** [x] is the variable at the head, under any binders. *)
Inductive leads : nat -> term -> Prop :=
| leads_neutral x n : neutral x n -> leads x n
| leads_lam x h : leads (S x) h -> leads x (Lam h).

Lemma leads_head_normal x h : leads x h -> forall k tau, head_normal k (subst tau h) -> head_normal k (tau x).
Proof.
  induction 1 as [x n Hn | x h _ IH]; intros k tau H.
  - induction Hn; eauto using head_normal_function.
  - inversion H as [| j ? Hbody]; [easy |]. apply IH in Hbody.
    cbn in Hbody. unfold lifted in Hbody. rewrite lift_subst in Hbody.
    exact (head_normal_wider _ _ (head_normal_of_subst _ _ _ Hbody)).
Qed.

Lemma answer_leads v T x n s : neutral_answer v T x n s -> forall k h, s -->* h -> head_normal k h -> leads x h.
Proof.
  induction 1 as [x n s m Hm [_ Hneutral]%spines_neutral | x n s _ _ _ IH]; intros k h Hrun Hh.
  - pose proof (star_to_normal _ weak_step_deterministic _ _ _ Hm Hrun (head_normal_weakly _ _ Hh)) as H.
    rewrite (star_normal _ _ _ (neutral_normal _ _ Hneutral) H). now constructor.
  - apply star_applied in Hrun. destruct Hh as [k y m Hm | k h Hh].
    + pose proof (neutral_applied _ _ Hm) as Happlied.
      specialize (IH 0 _ Hrun (head_neutral _ _ _ Happlied)). inversion IH as [? ? Hx |].
      injection (neutral_unique _ _ _ Hx Happlied) as ->. now constructor.
    + apply leads_lam, (IH k); [| exact Hh]. eapply star_trans; [exact Hrun | apply star_one, applied_lam].
Qed.

Section Rows.
  Variable v : variant.

  Definition derived (l : label) : rel term -> rel term := closure (up_to v) written.

  Lemma derived_closed l R : closed (up_to v) written (derived l R).
  Proof. apply closure_closed, up_to_monotone. Qed.

  Lemma derived_symmetric l R : symmetric R -> symmetric (derived l R).
  Proof.
    intros HR. apply (closure_least _ _ R (fun t s => derived l R s t)); [intros t s H; now apply closure_base, HR |].
    intros f Hf t s H. apply (derived_closed l R f Hf). destruct H; try easy; econstructor; eauto.
  Qed.

  Inductive fits (R : rel term) : rel term :=
  | bodies_fit t s : derived Body R t s -> fits R (Lam t) (Lam s)
  | spines_fit x n m : spines (derived Body R) x n m -> fits R n m
  | eta_left x h n : v = Head -> neutral x n -> derived Body R h (applied n) -> fits R (Lam h) n
  | eta_right x k n h :
      v = Head -> neutral x n -> head_normal k h -> derived Body R (applied n) h -> fits R n (Lam h).

  Variable R : rel term.
  Let known := R ∪ bisimilar v.
  Hypothesis pays : R ⊆ answers (step v) derived fits known.

  Let T := freely v (R ∪ similar v).
  Let Hclosed : closed (up_to v) any T := freely_closed v _.
  Let HT := closed_written v T Hclosed.

  Lemma derived_freely l : derived l known ⊆ T.
  Proof. apply closure_least; [| exact HT]. intros t s [H | [H _]]; apply closure_base; [left | right]; exact H. Qed.

  Lemma similar_evolves : similar v ⊆ clauses v T.
  Proof.
    eapply included_trans; [apply similar_clauses | apply clauses_monotone].
    intros t s H. apply closure_base. now right.
  Qed.

  (** Derived pairs of a neutral term and a head normal form with at most [k] binders meet the clauses. *)
  Definition settled (k : nat) : rel term := fun n h => forall x, neutral x n -> head_normal k h -> clauses v T n h.

  Lemma fits_freely : fits known ⊆ T.
  Proof.
    assert (Hbeta : forall h, applied (Lam h) ==> h) by auto using run_standard, star_one, applied_lam.
    intros t s [a b H%derived_freely | x n m H | x h n Hv _ H%derived_freely | x k n h Hv _ _ H%derived_freely].
    - now apply (closed_lam HT).
    - exact (spines_related HT _ _ _ (spines_monotone _ _ _ (derived_freely Body) _ _ H)).
    - now apply (Hclosed Eta I), (by_eta _ _ _ _ Hv), (closed_beta HT _ h _ (applied n)).
    - now apply (Hclosed Eta I), (by_eta _ _ _ _ Hv), (closed_beta HT _ (applied n) _ h).
  Qed.

  (** The last row needs the body of [s] to be settled. *)
  Lemma fits_evolves t s : fits known t s ->
    (forall k h, s = Lam h -> head_normal k h -> exists j, head_normal j h /\ derived Body known ⊆ settled j) ->
    clauses v T t s.
  Proof.
    intros [a b H%derived_freely | x n m H | x h n Hv _ H%derived_freely | x k n h Hv Hn Hh H] Hbody.
    - now apply lam_evolves.
    - exact (spines_clause _ _ _ _ _ (spines_monotone _ _ _ (derived_freely Body) _ _ H)).
    - eauto using lam_clause, body_by_eta.
    - destruct (Hbody k h eq_refl Hh) as (j & Hj & Hsettled).
      apply (eta_evolves _ _ Hclosed _ _ Hv), (beta_evolves _ _ Hclosed _ (applied n) _ h);
        [| | exact (derived_freely _ _ _ H) | exact (Hsettled _ _ H _ (neutral_applied _ _ Hn) Hj)];
        auto using run_standard, star_one, applied_lam.
  Qed.

  Lemma techniques_settle k f X : written f -> X ⊆ T -> X ⊆ settled k -> up_to v f X ⊆ settled k.
  Proof.
    intros Hf HXT HX a b H x Hn Hh.
    destruct H as [t | t s Ht _ | t t' s s' Ht Hs H | | t s sigma tau H Hsigma | t t' s s' H Hs | |]; try easy.
    - now apply refl_evolves.
    - destruct (Ht 0). eauto.
    - apply (beta_evolves _ _ Hclosed _ t' _ s'); auto. eapply HX; eauto using standard_neutral, standard_head_normal.
    - destruct (neutral_of_subst _ _ _ Hn) as [y Hy]. pose proof (head_normal_of_subst _ _ _ Hh) as Hs.
      apply (subst_evolves _ _ Hclosed); [exact (HX _ _ H _ Hy Hs) | auto |]. intros z Hz.
      apply (HX _ _ (Hsigma z) x).
      + exact (neutral_of_head _ _ _ _ (answer_neutral _ _ _ _ _ Hz) Hn).
      + exact (leads_head_normal _ _ (answer_leads _ _ _ _ _ Hz _ _ (star_refl _ _) Hs) _ _ Hh).
    - inversion Hn. apply (app_evolves _ _ Hclosed); [| auto]. eapply HX; eauto using head_normal_function.
  Qed.

  Lemma all_settled k : derived Body known ⊆ settled k.
  Proof.
    induction k as [k IH] using lt_wf_ind. apply closure_induction.
    - intros n h [H%pays | [H _]] x Hn Hh; [| now apply similar_evolves].
      destruct H as [(t' & _ & Hstep & _) | (h' & Hrun & H)].
      + destruct (head_normal_normal v 0 n (head_neutral _ _ _ Hn) _ Hstep).
      + rewrite (star_normal _ _ _ (head_normal_normal v _ _ Hh) Hrun) in H.
        apply (fits_evolves _ _ H). intros _ body -> _. inversion Hh as [| j]; subst; [easy | eauto].
    - intros f X Hf HX. apply (techniques_settle _ _ _ Hf), (included_trans _ _ _ HX), (derived_freely Body).
  Qed.

  Theorem derived_similar : derived Goal known ⊆ similar v.
  Proof.
    eapply included_trans; [apply derived_freely | apply up_to_sound]. fold T.
    intros t s [H%pays | H]; [| now apply similar_evolves].
    destruct H as [(t' & s' & Hstep & Hs%steps_standard & H%derived_freely) | (s' & Hs%steps_standard & H)].
    - now apply (step_evolves _ _ Hclosed _ _ _ Hstep), (closed_beta HT _ t' _ s').
    - apply (beta_evolves _ _ Hclosed _ t _ s'); [auto | exact Hs | now apply fits_freely |].
      apply (fits_evolves _ _ H). eauto using all_settled.
  Qed.
End Rows.
