(** * Normal-form bisimilarity with eta, and its techniques: section 3 of the paper *)

From Diacritic.Kernel Require Export ValueTest.
From Diacritic.Lambda Require Export Reduction.

(** The context test [E[x] R E'[x]]. *)
Definition on_contexts (R : rel term) (E E' : context) :=
  pure ByValue E /\ pure ByValue E' /\ R (plugged E) (plugged E').

(** A term has one form, so the clauses of the paper are written as cases. Only the value clause is passive. *)
Inductive clauses (S T : rel term) : rel term :=
| step_clause t t' s s' : step t t' -> s -->* s' -> T t' s' -> clauses S T t s
| value_clause v s w : s -->* w -> on_values S v w -> clauses S T v s
| open_stuck_clause E x v s E' w :
    s -->* call E' x w -> on_values T v w -> on_contexts T E E' -> clauses S T (call E x v) s
| foreign_clause t s : foreign t -> clauses S T t s.

Lemma on_contexts_monotone R S E E' : R ⊆ S -> on_contexts R E E' -> on_contexts S E E'.
Proof. unfold on_contexts. intuition. Qed.

Lemma clauses_monotone S S' T T' : S ⊆ S' -> T ⊆ T' -> clauses S T ⊆ clauses S' T'.
Proof. intros HS HT t s []; eauto using clauses, on_values_monotone, on_contexts_monotone. Qed.

Lemma clauses_expand S T t s s' : s -->* s' -> clauses S T t s' -> clauses S T t s.
Proof. intros Hs H. destruct H; eauto using clauses, star_trans. Qed.

(** ** The clauses as the paper states them *)

Lemma step_answered S T t s t' : clauses S T t s -> step t t' -> exists s', s -->* s' /\ T t' s'.
Proof.
  intros H Hstep. destruct H as [t u s s' Hu | v s w _ [Hv _] | E x v s E' w _ [Hv _] [HE _] | t s Ht].
  - rewrite (step_deterministic _ _ _ Hstep Hu). eauto.
  - destruct (value_normal _ Hv _ Hstep).
  - destruct (call_normal _ _ _ HE Hv _ Hstep).
  - destruct (foreign_normal _ Ht _ Hstep).
Qed.

Lemma value_answered S T v s : clauses S T v s -> value v -> exists w, s -->* w /\ on_values S v w.
Proof.
  intros H Hv. destruct H as [t u s s' Hstep | v s w | E x v | t s Ht]; [| eauto | |].
  - destruct (value_normal _ Hv _ Hstep).
  - destruct (plug_app_not_value _ _ _ Hv).
  - destruct (foreign_not_value _ Ht Hv).
Qed.

Lemma call_answered S T E x v s : clauses S T (call E x v) s -> pure ByValue E -> value v ->
  exists E' w, s -->* call E' x w /\ on_values T v w /\ on_contexts T E E'.
Proof.
  intros H HE Hv. remember (call E x v) as t eqn:Ht.
  destruct H as [t u s s' Hstep | a s w _ [Ha _] | F y a s E' w Hs Ha HF | t s Hforeign].
  - subst. destruct (call_normal _ _ _ HE Hv _ Hstep).
  - subst. destruct (plug_app_not_value _ _ _ Ha).
  - apply same_pure_focus in Ht as (-> & [= ->] & ->); eauto; [apply HF | apply Ha].
  - subst. now apply foreign_not_call in Hforeign.
Qed.

Notation similar := (similar clauses).
Notation bisimilar := (bisimilar clauses).

(** ** Techniques *)

Inductive rule := Refl | Diverge | Red | Abstraction | Subst | Ectx | Application.

Definition strong (f : rule) := match f with Ectx | Application => False | _ => True end.

Inductive concludes (R : rel term) : rule -> rel term :=
| by_refl t : concludes R Refl t t
| by_diverge t s : diverges step t -> diverges step s -> concludes R Diverge t s
| by_red t t' s s' : t -->* t' -> s -->* s' -> R t' s' -> concludes R Red t s
| by_lam t s : R t s -> concludes R Abstraction (Lam t) (Lam s)
| by_subst t s sigma tau : R t s -> on_substitutions R sigma tau -> concludes R Subst (subst sigma t) (subst tau s)
| by_ectx t s E E' : R t s -> on_contexts R E E' -> concludes R Ectx (plug E t) (plug E' s)
| by_app t t' s s' : R t t' -> R s s' -> concludes R Application (App t s) (App t' s').

Definition up_to (f : rule) (R : rel term) : rel term := concludes R f.

Lemma up_to_monotone f R S : R ⊆ S -> up_to f R ⊆ up_to f S.
Proof.
  unfold up_to. intros H t s []; eauto using concludes, on_substitutions_monotone, on_contexts_monotone.
Qed.

Lemma up_to_mirror f R t s : up_to f R t s -> up_to f (fun t s => R s t) s t.
Proof.
  unfold up_to. intros [| | | | ? ? ? ? ? H | ? ? ? ? ? (? & ? & ?) |]; econstructor;
    eauto using on_substitutions_mirror.
  now repeat split.
Qed.

(** ** What follows for a relation that the strong techniques preserve *)

Section Closed.
  Context {S : rel term}.
  Hypothesis HS : closed up_to strong S.

  Lemma closed_refl t : S t t.
  Proof. apply (HS Refl I). constructor. Qed.

  Lemma closed_red t t' s s' : t -->* t' -> s -->* s' -> S t' s' -> S t s.
  Proof. intros. apply (HS Red I). econstructor; eassumption. Qed.

  Lemma closed_subst t s sigma tau : S t s -> on_substitutions S sigma tau -> S (subst sigma t) (subst tau s).
  Proof. intros. apply (HS Subst I). now constructor. Qed.

  Lemma closed_rename xi t s : S t s -> S (subst (renaming xi) t) (subst (renaming xi) s).
  Proof. intros H. apply closed_subst; [exact H |]. intros x. left. now exists (xi x). Qed.

  Lemma closed_lift t s : S t s -> S (lift t) (lift s).
  Proof. rewrite !lift_subst. apply closed_rename. Qed.

  Lemma on_values_refl v : value v -> on_values S v v.
  Proof. repeat split; auto using closed_refl. Qed.

  Lemma on_contexts_subst E E' sigma tau :
    on_contexts S E E' -> on_substitutions S sigma tau -> on_contexts S (subst_context sigma E) (subst_context tau E').
  Proof.
    intros (HE & HE' & H) Hsigma. destruct (on_substitutions_values _ _ _ Hsigma).
    repeat split; try now apply pure_subst. rewrite <- !subst_plugged.
    auto using closed_subst, (on_substitutions_up closed_subst).
  Qed.
End Closed.

Section FreelyClosed.
  Context {T : rel term}.
  Hypothesis HT : closed up_to any T.

  Lemma closed_ectx t s E E' : T t s -> on_contexts T E E' -> T (plug E t) (plug E' s).
  Proof. intros. apply (HT Ectx I). now constructor. Qed.

  Lemma closed_app t t' s s' : T t t' -> T s s' -> T (App t s) (App t' s').
  Proof. intros. apply (HT Application I). now constructor. Qed.

  Lemma on_contexts_app E E' F F' : on_contexts T E E' -> on_contexts T F F' -> on_contexts T (E ++ F) (E' ++ F').
  Proof.
    intros (HE & HE' & H) HF. repeat split; try (apply all_frames_app; [assumption | apply HF]).
    rewrite !plugged_app. apply closed_ectx; [exact H |].
    apply (on_contexts_subst (closed_strongly _ _ _ HT)); [exact HF |]. intros x. left. now eexists.
  Qed.
End FreelyClosed.
