(** * Normal-form bisimilarity of programs, and its techniques: sections 5.2 and 5.3 of the paper *)

From Diacritic.Callcc Require Export Reduction.

(** The term test [d[t] R d[s]]. The paper takes one fresh [d], which stands for all. *)
Definition on_terms (R : rel term) : rel term := fun t s => forall d, R (Abort (Some d) t) (Abort (Some d) s).

(** The value test [d[v x] R d[w x]] and the context test [F[x] R F'[x]]. *)
Definition on_values (R : rel term) (v w : term) := value v /\ value w /\ on_terms R (applied v) (applied w).
Definition on_contexts (R : rel term) (F F' : program_context) :=
  evaluates F /\ evaluates F' /\ R (filled F) (filled F').

(** A program has one form, so the clauses are written as cases. Only the context-stuck clause is passive. *)
Inductive clauses (S T : rel term) : rel term :=
| step_clause p p' q q' : step p p' -> q -->* q' -> T p' q' -> clauses S T p q
| value_clause v q w : q -->* Abort None w -> value v -> value w -> clauses S T (Abort None v) q
| context_stuck_clause c v q w : q -->* Abort (Some c) w -> on_values S v w -> clauses S T (Abort (Some c) v) q
| open_stuck_clause F x v q F' w :
    q -->* call F' x w -> on_values T v w -> on_contexts T F F' -> clauses S T (call F x v) q
| foreign_clause p q : foreign p -> clauses S T p q.

Lemma on_values_monotone R S v w : R ⊆ S -> on_values R v w -> on_values S v w.
Proof. unfold on_values, on_terms. intuition. Qed.

Lemma on_contexts_monotone R S F F' : R ⊆ S -> on_contexts R F F' -> on_contexts S F F'.
Proof. unfold on_contexts. intuition. Qed.

Lemma clauses_monotone S S' T T' : S ⊆ S' -> T ⊆ T' -> clauses S T ⊆ clauses S' T'.
Proof. intros HS HT p q []; eauto using clauses, on_values_monotone, on_contexts_monotone. Qed.

Lemma clauses_expand S T p q q' : q -->* q' -> clauses S T p q' -> clauses S T p q.
Proof. intros Hq H. destruct H; eauto using clauses, star_trans. Qed.

(** ** The clauses as the paper states them *)

Lemma step_answered S T p q p' : clauses S T p q -> step p p' -> exists q', q -->* q' /\ T p' q'.
Proof.
  intros H Hstep.
  destruct H as [p u q q' Hu | v q w _ Hv | c v q w _ [Hv _] | F x v q F' w _ [Hv _] [HF _] | p q Hp].
  - rewrite (step_deterministic _ _ _ Hstep Hu). eauto.
  - destruct (value_normal _ _ Hv _ Hstep).
  - destruct (value_normal _ _ Hv _ Hstep).
  - destruct (call_normal _ _ _ HF Hv _ Hstep).
  - destruct (foreign_normal _ Hp _ Hstep).
Qed.

Lemma value_answered S T c v q : clauses S T (Abort c v) q -> value v ->
  exists w, q -->* Abort c w /\ value w /\ (c <> None -> on_values S v w).
Proof.
  intros H Hv. remember (Abort c v) as p eqn:E.
  destruct H as [p u q q' Hstep | a q w | d a q w Hq Ha | F x a q F' w _ [Ha _] | p q Hp].
  - subst. destruct (value_normal _ _ Hv _ Hstep).
  - injection E as <- ->. now exists w.
  - injection E as <- ->. exists w. split; [exact Hq | split; [apply Ha | auto]].
  - now destruct (value_not_stopped c v F (App (Var x) a)).
  - subst. destruct (foreign_not_value _ _ Hv Hp).
Qed.

Lemma call_answered S T F x v q : clauses S T (call F x v) q -> evaluates F -> value v ->
  exists F' w, q -->* call F' x w /\ on_values T v w /\ on_contexts T F F'.
Proof.
  intros H HF Hv. remember (call F x v) as p eqn:E.
  destruct H as [p u q q' Hstep | a q w _ Ha | c a q w _ [Ha _] | G y a q F' w Hq Ha HG | p q Hp].
  - subst. destruct (call_normal _ _ _ HF Hv _ Hstep).
  - now apply value_not_stopped in E.
  - now apply value_not_stopped in E.
  - apply same_focus in E as [-> [= -> ->]]; eauto; [apply HG | apply Ha].
  - subst. now apply foreign_not_own in Hp.
Qed.

Notation similar := (similar clauses).
Notation bisimilar := (bisimilar clauses).

(** ** Techniques. [abort] follows from [red], and [ectx] and [app] from [substc]: see below. *)

Inductive rule := Refl | Diverge | Result | Red | Abstraction | Subst | Substc.

Definition strong (f : rule) := match f with Substc => False | _ => True end.

(** Each variable is renamed alike, or replaced by values that pass the test. *)
Definition on_substitutions (R : rel term) (sigma tau : substitution) :=
  forall x, (exists y, sigma x = Var y /\ tau x = Var y) \/ on_values R (sigma x) (tau x).

Definition on_context_substitutions (R : rel term) (kappa kappa' : context_substitution) :=
  forall c, on_contexts R (kappa c) (kappa' c).

Inductive concludes (R : rel term) : rule -> rel term :=
| by_refl p : concludes R Refl p p
| by_diverge p q : diverges step p -> diverges step q -> concludes R Diverge p q
| by_result v w : value v -> value w -> concludes R Result (Abort None v) (Abort None w)
| by_red p p' q q' : p -->* p' -> q -->* q' -> R p' q' -> concludes R Red p q
| by_lam c t s : on_terms R t s -> concludes R Abstraction (Abort (Some c) (Lam t)) (Abort (Some c) (Lam s))
| by_subst p q sigma tau : R p q -> on_substitutions R sigma tau -> concludes R Subst (subst sigma p) (subst tau q)
| by_substc p q kappa kappa' :
    R p q -> on_context_substitutions R kappa kappa' -> concludes R Substc (substc kappa p) (substc kappa' q).

Definition up_to (f : rule) (R : rel term) : rel term := concludes R f.

Lemma on_substitutions_monotone R S sigma tau : R ⊆ S -> on_substitutions R sigma tau -> on_substitutions S sigma tau.
Proof. intros HR H x. destruct (H x); eauto using on_values_monotone. Qed.

Lemma on_context_substitutions_monotone R S kappa kappa' :
  R ⊆ S -> on_context_substitutions R kappa kappa' -> on_context_substitutions S kappa kappa'.
Proof. intros HR H c. exact (on_contexts_monotone _ _ _ _ HR (H c)). Qed.

Lemma up_to_monotone f R S : R ⊆ S -> up_to f R ⊆ up_to f S.
Proof.
  unfold up_to. intros H p q []; econstructor; eauto using on_substitutions_monotone, on_context_substitutions_monotone.
  intros d. auto.
Qed.

Lemma up_to_mirror f R p q : up_to f R p q -> up_to f (fun p q => R q p) q p.
Proof.
  unfold up_to. intros [| | | | | ? ? ? ? ? H | ? ? ? ? ? H]; econstructor; eauto.
  - intros x. destruct (H x) as [(y & ? & ?) | (? & ? & ?)]; [left; eauto | right; now repeat split].
  - intros c. destruct (H c) as (? & ? & ?). now repeat split.
Qed.

Lemma on_substitutions_values R sigma tau : on_substitutions R sigma tau -> values sigma /\ values tau.
Proof. intros H. split; intros x; now destruct (H x) as [(y & Hl & Hr) | (? & ? & _)]; rewrite ?Hl, ?Hr. Qed.

Lemma on_context_substitutions_evaluate R kappa kappa' :
  on_context_substitutions R kappa kappa' -> all_evaluate kappa /\ all_evaluate kappa'.
Proof. intros H. split; intros c; apply (H c). Qed.

Lemma on_substitutions_open R v w : on_values R v w -> on_substitutions R (v .: Var) (w .: Var).
Proof. intros H [| x]; [now right | left; now exists x]. Qed.

Lemma on_substitutions_renaming R xi : on_substitutions R (renaming xi) (renaming xi).
Proof. intros x. left. now exists (xi x). Qed.

Lemma on_context_substitutions_update R kappa kappa' c F F' :
  on_context_substitutions R kappa kappa' -> on_contexts R F F' ->
  on_context_substitutions R (update kappa c F) (update kappa' c F').
Proof. intros H HF d. unfold update. now destruct (c =? d). Qed.

(** To put related contexts around two terms is to substitute them for a fresh context variable. *)
Lemma within_as_substc R kappa kappa' F F' t s :
  on_context_substitutions R kappa kappa' -> on_contexts R F F' ->
  exists d rho rho', on_context_substitutions R rho rho'
    /\ within F (substc kappa t) = substc rho (Abort (Some d) t)
    /\ within F' (substc kappa' s) = substc rho' (Abort (Some d) s).
Proof.
  intros Hkappa HF. pose proof (fresh_is_fresh t s) as Hfresh. set (d := fresh t s) in *.
  exists d, (update kappa d F), (update kappa' d F'). split; [now apply on_context_substitutions_update |].
  rewrite (substc_fresh _ _ _ t s), (substc_fresh _ _ _ s t); auto. now rewrite is_fresh_sym.
Qed.

(** ** What follows for a relation that the strong techniques preserve *)

Section Closed.
  Context {S : rel term}.
  Hypothesis HS : closed up_to strong S.

  Lemma closed_refl p : S p p.
  Proof. apply (HS Refl I). constructor. Qed.

  Lemma closed_red p p' q q' : p -->* p' -> q -->* q' -> S p' q' -> S p q.
  Proof. intros. apply (HS Red I). econstructor; eassumption. Qed.

  Lemma closed_lam t s : on_terms S t s -> on_terms S (Lam t) (Lam s).
  Proof. intros H d. apply (HS Abstraction I). now constructor. Qed.

  Lemma closed_abort p q : is_program p = true -> is_program q = true -> S p q -> on_terms S p q.
  Proof. intros Hp Hq H d. apply (closed_red _ p _ q); [| | exact H]; now apply star_one, (escape (named d)). Qed.

  Lemma closed_subst p q sigma tau : S p q -> on_substitutions S sigma tau -> S (subst sigma p) (subst tau q).
  Proof. intros. apply (HS Subst I). now constructor. Qed.

  Lemma on_terms_subst t s sigma tau :
    on_terms S t s -> on_substitutions S sigma tau -> on_terms S (subst sigma t) (subst tau s).
  Proof. intros H Hsigma d. exact (closed_subst _ _ _ _ (H d) Hsigma). Qed.

  Lemma on_values_refl v : value v -> on_values S v v.
  Proof. repeat split; auto. intros d. apply closed_refl. Qed.

  Lemma on_contexts_refl F : evaluates F -> on_contexts S F F.
  Proof. repeat split; auto using closed_refl. Qed.

  Lemma on_context_substitutions_refl kappa : all_evaluate kappa -> on_context_substitutions S kappa kappa.
  Proof. intros H c. apply on_contexts_refl, H. Qed.

  Lemma on_values_lift v w : on_values S v w -> on_values S (lift v) (lift w).
  Proof.
    intros (Hv & Hw & H). repeat split; auto. rewrite !lift_subst, <- !subst_applied. apply on_terms_subst; [exact H |].
    intros [| x]; left; now eexists.
  Qed.

  Lemma on_substitutions_up sigma tau : on_substitutions S sigma tau -> on_substitutions S (up sigma) (up tau).
  Proof.
    intros H [| x]; [left; now exists 0 |]. cbn. unfold lifted.
    destruct (H x) as [(y & -> & ->) | Hx]; [left; now eexists | right; now apply on_values_lift].
  Qed.

  Lemma on_values_subst v w sigma tau :
    on_values S v w -> on_substitutions S sigma tau -> on_values S (subst sigma v) (subst tau w).
  Proof.
    intros (Hv & Hw & H) Hsigma. destruct (on_substitutions_values _ _ _ Hsigma). repeat split; auto.
    rewrite <- !subst_applied. auto using on_terms_subst, on_substitutions_up.
  Qed.

  Lemma on_contexts_subst F F' sigma tau :
    on_contexts S F F' -> on_substitutions S sigma tau -> on_contexts S (subst_around sigma F) (subst_around tau F').
  Proof.
    intros (HF & HF' & H) Hsigma. destruct (on_substitutions_values _ _ _ Hsigma).
    repeat split; auto. rewrite <- !subst_filled. auto using closed_subst, on_substitutions_up.
  Qed.

  Lemma on_context_substitutions_lifted kappa kappa' :
    on_context_substitutions S kappa kappa' ->
    on_context_substitutions S (lifted_contexts kappa) (lifted_contexts kappa').
  Proof. intros H c. apply on_contexts_subst; [apply H | apply on_substitutions_renaming]. Qed.

  (** The value test after a context substitution is a context substitution of the value test. *)
  Lemma on_values_by_substc (Q : rel term) v w kappa kappa' :
    value v -> value w -> on_context_substitutions S kappa kappa' ->
    (forall d rho rho', on_context_substitutions S rho rho' ->
       Q (substc rho (Abort (Some d) (applied v))) (substc rho' (Abort (Some d) (applied w)))) ->
    on_values Q (substc kappa v) (substc kappa' w).
  Proof.
    intros Hv Hw Hkappa%on_context_substitutions_lifted H. repeat split; auto. intros c. rewrite <- !substc_applied.
    destruct (within_as_substc S _ _ (named c) (named c) (applied v) (applied w) Hkappa)
      as (d & rho & rho' & Hrho & El & Er); [now apply on_contexts_refl |].
    specialize (H d _ _ Hrho). now rewrite <- El, <- Er in H.
  Qed.
End Closed.

Section FreelyClosed.
  Context {T : rel term}.
  Hypothesis HT : closed up_to any T.
  Let HTs := closed_strongly up_to strong T HT.

  Lemma closed_substc p q kappa kappa' :
    T p q -> on_context_substitutions T kappa kappa' -> T (substc kappa p) (substc kappa' q).
  Proof. intros. apply (HT Substc I). now constructor. Qed.

  Lemma on_values_substc v w kappa kappa' :
    on_values T v w -> on_context_substitutions T kappa kappa' -> on_values T (substc kappa v) (substc kappa' w).
  Proof. intros (Hv & Hw & H) Hkappa. apply (on_values_by_substc HTs); auto using closed_substc. Qed.

  Lemma on_contexts_substc F F' kappa kappa' :
    on_contexts T F F' -> on_context_substitutions T kappa kappa' ->
    on_contexts T (substc_around kappa F) (substc_around kappa' F').
  Proof.
    intros (HF & HF' & H) Hkappa. destruct (on_context_substitutions_evaluate _ _ _ Hkappa). repeat split; auto.
    rewrite <- !substc_filled. auto using closed_substc, (on_context_substitutions_lifted HTs).
  Qed.

  Lemma within_by_substc (Q : rel term) F F' t s : on_contexts T F F' ->
    (forall d rho rho', on_context_substitutions T rho rho' ->
       Q (substc rho (Abort (Some d) t)) (substc rho' (Abort (Some d) s))) ->
    Q (within F t) (within F' s).
  Proof.
    intros HF H. rewrite <- (substc_named t), <- (substc_named s).
    destruct (within_as_substc T named named F F' t s) as (d & rho & rho' & Hrho & -> & ->); auto.
    exact (on_context_substitutions_refl HTs named evaluates_named).
  Qed.

  Lemma closed_ectx t s F F' : on_terms T t s -> on_contexts T F F' -> T (within F t) (within F' s).
  Proof. intros H HF. apply within_by_substc; auto using closed_substc. Qed.

  (** By [ectx] twice: in [c[_ s]], and for its context test in [c[x _]]. *)
  Lemma closed_app t t' s s' : on_terms T t t' -> on_terms T s s' -> on_terms T (App t s) (App t' s').
  Proof.
    intros Ht Hs c. apply (closed_ectx t t' (Some c, [AppliedTo s]) (Some c, [AppliedTo s']) Ht).
    split; [| split]; try now repeat constructor.
    apply (closed_ectx _ _ (Some c, [ArgumentOf (Var 0)]) (Some c, [ArgumentOf (Var 0)])).
    - apply (on_terms_subst HTs); [exact Hs | apply on_substitutions_renaming].
    - apply (on_contexts_refl HTs). repeat constructor.
  Qed.
End FreelyClosed.
