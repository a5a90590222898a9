(** * Normal-form bisimilarity without eta, and its techniques *)

From Diacritic.Lambda Require Export Reduction.

(** The value test [v R w] and the context test [E[x] R E'[x]]. *)
Definition on_values (R : rel term) (v w : term) := value v /\ value w /\ R v w.
Definition on_contexts (R : rel term) (E E' : context) :=
  pure ByValue E /\ pure ByValue E' /\ R (plugged E) (plugged E').

(** The constants of other calculi are values too. Like a variable, each matches only itself. *)
Definition is_atom (v : term) : bool := match v with Lam _ => false | _ => is_value v end.

Inductive alike (T : rel term) : rel term :=
| alike_atom v : is_atom v = true -> alike T v v
| alike_lam t s : T t s -> alike T (Lam t) (Lam s).

(** A term has one form, so the clauses are written as cases. All of them are active. *)
Inductive clauses (T : rel term) : rel term :=
| step_clause t t' s s' : step t t' -> s -->* s' -> T t' s' -> clauses T t s
| value_clause v s w : s -->* w -> alike T v w -> clauses T v s
| open_stuck_clause E x v s E' w :
    s -->* call E' x w -> on_values T v w -> on_contexts T E E' -> clauses T (call E x v) s
| foreign_clause t s : foreign t -> clauses T t s.

Lemma alike_values T v w : alike T v w -> value v /\ value w.
Proof. intros [a Ha |]; [now destruct a | auto]. Qed.

Lemma on_values_monotone R S v w : R ⊆ S -> on_values R v w -> on_values S v w.
Proof. unfold on_values. intuition. Qed.

Lemma on_contexts_monotone R S E E' : R ⊆ S -> on_contexts R E E' -> on_contexts S E E'.
Proof. unfold on_contexts. intuition. Qed.

Lemma alike_monotone R S v w : R ⊆ S -> alike R v w -> alike S v w.
Proof. intros H []; auto using alike. Qed.

Lemma clauses_monotone T T' : T ⊆ T' -> clauses T ⊆ clauses T'.
Proof. intros HT t s []; eauto using clauses, alike_monotone, on_values_monotone, on_contexts_monotone. Qed.

Lemma clauses_expand T t s s' : s -->* s' -> clauses T t s' -> clauses T t s.
Proof. intros Hs H. destruct H; eauto using clauses, star_trans. Qed.

(** ** The clauses, one form at a time *)

Lemma step_answered T t s t' : clauses T t s -> step t t' -> exists s', s -->* s' /\ T t' s'.
Proof.
  intros H Hstep.
  destruct H as [t u s s' Hu | v s w _ [Hv _]%alike_values | E x v s E' w _ [Hv _] [HE _] | t s Ht].
  - rewrite (step_deterministic _ _ _ Hstep Hu). eauto.
  - destruct (value_normal _ Hv _ Hstep).
  - destruct (call_normal _ _ _ HE Hv _ Hstep).
  - destruct (foreign_normal _ Ht _ Hstep).
Qed.

Lemma value_answered T v s : clauses T v s -> value v -> exists w, s -->* w /\ alike T v w.
Proof.
  intros H Hv. destruct H as [t u s s' Hstep | v s w | E x v | t s Ht]; [| eauto | |].
  - destruct (value_normal _ Hv _ Hstep).
  - destruct (plug_app_not_value _ _ _ Hv).
  - destruct (foreign_not_value _ Ht Hv).
Qed.

Lemma values_answered T v w : on_values (clauses T) v w -> alike T v w.
Proof.
  intros (Hv & Hw & H). destruct (value_answered _ _ _ H Hv) as (w' & Hrun & Halike).
  now rewrite (star_normal _ _ _ (value_normal _ Hw) Hrun) in Halike.
Qed.

Lemma call_answered T E x v s : clauses T (call E x v) s -> pure ByValue E -> value v ->
  exists E' w, s -->* call E' x w /\ on_values T v w /\ on_contexts T E E'.
Proof.
  intros H HE Hv. remember (call E x v) as t eqn:Ht.
  destruct H as [t u s s' Hstep | a s w _ [Ha _]%alike_values | F y a s E' w Hs Ha HF | t s Hforeign].
  - subst. destruct (call_normal _ _ _ HE Hv _ Hstep).
  - subst. destruct (plug_app_not_value _ _ _ Ha).
  - apply same_pure_focus in Ht as (-> & [= ->] & ->); eauto; [apply HF | apply Ha].
  - subst. now apply foreign_not_call in Hforeign.
Qed.

(** ** As a diacritical progress, whose passive relation goes unused *)

Definition active (S T : rel term) : rel term := clauses T.

Lemma active_monotone S S' T T' : S ⊆ S' -> T ⊆ T' -> active S T ⊆ active S' T'.
Proof. intros _. apply clauses_monotone. Qed.

Notation similar := (similar active).
Notation bisimilar := (bisimilar active).

(** ** Techniques *)

Inductive rule := Refl | Diverge | Red | Abstraction | Subst | Ectx | Application.

(** Each variable is renamed alike, or replaced by values that pass the test. *)
Definition on_substitutions (R : rel term) (sigma tau : substitution) :=
  forall x, (exists y, sigma x = Var y /\ tau x = Var y) \/ on_values R (sigma x) (tau x).

Inductive concludes (R : rel term) : rule -> rel term :=
| by_refl t : concludes R Refl t t
| by_diverge t s : diverges step t -> diverges step s -> concludes R Diverge t s
| by_red t t' s s' : t -->* t' -> s -->* s' -> R t' s' -> concludes R Red t s
| by_lam t s : R t s -> concludes R Abstraction (Lam t) (Lam s)
| by_subst t s sigma tau : R t s -> on_substitutions R sigma tau -> concludes R Subst (subst sigma t) (subst tau s)
| by_ectx t s E E' : R t s -> on_contexts R E E' -> concludes R Ectx (plug E t) (plug E' s)
| by_app t t' s s' : R t t' -> R s s' -> concludes R Application (App t s) (App t' s').

Definition up_to (f : rule) (R : rel term) : rel term := concludes R f.

Lemma on_substitutions_monotone R S sigma tau : R ⊆ S -> on_substitutions R sigma tau -> on_substitutions S sigma tau.
Proof. intros HR H x. destruct (H x); eauto using on_values_monotone. Qed.

Lemma up_to_monotone f R S : R ⊆ S -> up_to f R ⊆ up_to f S.
Proof.
  unfold up_to. intros H t s []; eauto using concludes, on_substitutions_monotone, on_contexts_monotone.
Qed.

Lemma up_to_mirror f R t s : up_to f R t s -> up_to f (fun t s => R s t) s t.
Proof.
  unfold up_to. intros [| | | | ? ? ? ? ? H | ? ? ? ? ? (? & ? & ?) |]; econstructor; eauto; [| now repeat split].
  intros x. destruct (H x) as [(y & ? & ?) | (? & ? & ?)]; [left; eauto | right; now repeat split].
Qed.

Lemma on_substitutions_values R sigma tau : on_substitutions R sigma tau -> values sigma /\ values tau.
Proof. intros H. split; intros x; now destruct (H x) as [(y & Hl & Hr) | (? & ? & _)]; rewrite ?Hl, ?Hr. Qed.

Lemma on_substitutions_open R v w : on_values R v w -> on_substitutions R (v .: Var) (w .: Var).
Proof. intros H [| x]; [now right | left; now exists x]. Qed.

Lemma on_substitutions_renaming R xi : on_substitutions R (renaming xi) (renaming xi).
Proof. intros x. left. now exists (xi x). Qed.

(** ** What follows for a relation that the techniques preserve *)

Section Closed.
  Context {T : rel term}.
  Hypothesis HT : closed up_to any T.

  Lemma closed_refl t : T t t.
  Proof. apply (HT Refl I). constructor. Qed.

  Lemma closed_diverge t s : diverges step t -> diverges step s -> T t s.
  Proof. intros. apply (HT Diverge I). now constructor. Qed.

  Lemma closed_red t t' s s' : t -->* t' -> s -->* s' -> T t' s' -> T t s.
  Proof. intros. apply (HT Red I). econstructor; eassumption. Qed.

  Lemma closed_lam t s : T t s -> T (Lam t) (Lam s).
  Proof. intros. apply (HT Abstraction I). now constructor. Qed.

  Lemma closed_subst t s sigma tau : T t s -> on_substitutions T sigma tau -> T (subst sigma t) (subst tau s).
  Proof. intros. apply (HT Subst I). now constructor. Qed.

  Lemma closed_ectx t s E E' : T t s -> on_contexts T E E' -> T (plug E t) (plug E' s).
  Proof. intros. apply (HT Ectx I). now constructor. Qed.

  Lemma closed_app t t' s s' : T t t' -> T s s' -> T (App t s) (App t' s').
  Proof. intros. apply (HT Application I). now constructor. Qed.

  Lemma closed_open t s v w : T t s -> on_values T v w -> T (open t v) (open s w).
  Proof. intros H Hvw. apply closed_subst; [exact H | now apply on_substitutions_open]. Qed.

  Lemma closed_rename xi t s : T t s -> T (subst (renaming xi) t) (subst (renaming xi) s).
  Proof. auto using closed_subst, on_substitutions_renaming. Qed.

  Lemma on_values_refl v : value v -> on_values T v v.
  Proof. repeat split; auto using closed_refl. Qed.

  Lemma alike_on_values v w : alike T v w -> on_values T v w.
  Proof.
    intros H. destruct (alike_values _ _ _ H). repeat split; auto. destruct H; auto using closed_refl, closed_lam.
  Qed.

  Lemma on_values_subst v w sigma tau :
    on_values T v w -> on_substitutions T sigma tau -> on_values T (subst sigma v) (subst tau w).
  Proof.
    intros (Hv & Hw & H) Hsigma. destruct (on_substitutions_values _ _ _ Hsigma). repeat split; auto using closed_subst.
  Qed.

  Lemma on_substitutions_up sigma tau : on_substitutions T sigma tau -> on_substitutions T (up sigma) (up tau).
  Proof.
    intros H [| x]; [left; now exists 0 |]. cbn. unfold lifted.
    destruct (H x) as [(y & -> & ->) | Hx]; [left; now eexists | right].
    rewrite !lift_subst. auto using on_values_subst, on_substitutions_renaming.
  Qed.

  Lemma on_contexts_refl E : pure ByValue E -> on_contexts T E E.
  Proof. repeat split; auto using closed_refl. Qed.

  Lemma on_contexts_subst E E' sigma tau :
    on_contexts T E E' -> on_substitutions T sigma tau -> on_contexts T (subst_context sigma E) (subst_context tau E').
  Proof.
    intros (HE & HE' & H) Hsigma. destruct (on_substitutions_values _ _ _ Hsigma).
    repeat split; try now apply pure_subst. rewrite <- !subst_plugged. auto using closed_subst, on_substitutions_up.
  Qed.

  Lemma on_contexts_app E E' F F' : on_contexts T E E' -> on_contexts T F F' -> on_contexts T (E ++ F) (E' ++ F').
  Proof.
    intros (HE & HE' & H) HF. repeat split; try (apply all_frames_app; [assumption | apply HF]).
    rewrite !plugged_app. apply closed_ectx; [exact H |]. apply on_contexts_subst; auto using on_substitutions_renaming.
  Qed.

  Lemma on_contexts_applied_to s s' : T s s' -> on_contexts T [AppliedTo s] [AppliedTo s'].
  Proof. intros H. repeat constructor. apply closed_app; [apply closed_refl | now apply closed_rename]. Qed.

  Lemma on_contexts_argument_of v w : on_values T v w -> on_contexts T [ArgumentOf v] [ArgumentOf w].
  Proof.
    intros (Hv & Hw & H). repeat constructor; auto. apply closed_app; [now apply closed_rename | apply closed_refl].
  Qed.
End Closed.
