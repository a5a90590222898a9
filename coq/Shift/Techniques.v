(** * The techniques of [shift]: section 4.2 of the paper *)

From Diacritic.Shift Require Export Bisimulation.

(** [ectx] is not among them. As in the paper it follows from three others: see [closed_ectx]. *)
Inductive rule := Refl | Diverge | Red | Abstraction | Subst | Delimit | Pctx | Pctxrst | Ectxpure | Application.

Definition strong (f : rule) := match f with Pctx | Pctxrst | Ectxpure | Application => False | _ => True end.

Inductive concludes (R : rel term) : rule -> rel term :=
| by_refl t : concludes R Refl t t
| by_diverge t s : diverges step t -> diverges step s -> concludes R Diverge t s
| by_red t t' s s' : t -->* t' -> s -->* s' -> R t' s' -> concludes R Red t s
| by_lam t s : R t s -> concludes R Abstraction (Lam t) (Lam s)
| by_subst t s sigma tau : R t s -> on_substitutions R sigma tau -> concludes R Subst (subst sigma t) (subst tau s)
| by_reset t s : R t s -> concludes R Delimit (Reset t) (Reset s)
| by_pctx t s E E' : R t s -> on_pure R E E' -> concludes R Pctx (plug E t) (plug E' s)
| by_pctxrst t s E E' : R t s -> on_delimited R E E' -> concludes R Pctxrst (Reset (plug E t)) (Reset (plug E' s))
| by_ectxpure t s F F' :
    pure_term t -> pure_term s -> R t s -> on_outer R F F' -> concludes R Ectxpure (plug F t) (plug F' s)
| by_app t t' s s' : R t t' -> R s s' -> concludes R Application (App t s) (App t' s').

Definition up_to (f : rule) (R : rel term) : rel term := concludes R f.

Lemma up_to_monotone f R S : R ⊆ S -> up_to f R ⊆ up_to f S.
Proof.
  unfold up_to. intros H t s []; econstructor;
    eauto using on_substitutions_monotone, on_pure_monotone, on_delimited_monotone, on_outer_monotone.
Qed.

Lemma up_to_mirror f R t s : up_to f R t s -> up_to f (fun t s => R s t) s t.
Proof.
  unfold up_to. intros []; econstructor; eauto using on_substitutions_mirror;
    unfold on_pure, on_delimited, on_outer in *; tauto.
Qed.

(** ** What follows for a relation that the strong techniques preserve *)

Section Closed.
  Context {S : rel term}.
  Hypothesis HS : closed up_to strong S.

  Lemma closed_refl t : S t t.
  Proof. apply (HS Refl I). constructor. Qed.

  Lemma closed_red t t' s s' : t -->* t' -> s -->* s' -> S t' s' -> S t s.
  Proof. intros. apply (HS Red I). econstructor; eassumption. Qed.

  Lemma closed_lam t s : S t s -> S (Lam t) (Lam s).
  Proof. intros. apply (HS Abstraction I). now constructor. Qed.

  Lemma closed_subst t s sigma tau : S t s -> on_substitutions S sigma tau -> S (subst sigma t) (subst tau s).
  Proof. intros. apply (HS Subst I). now constructor. Qed.

  Lemma closed_reset t s : S t s -> S (Reset t) (Reset s).
  Proof. intros. apply (HS Delimit I). now constructor. Qed.

  Lemma closed_open t s v w : S t s -> on_values S v w -> S (open t v) (open s w).
  Proof. intros H Hvw. now apply closed_subst, on_substitutions_open. Qed.

  Lemma closed_values v w : on_values S v w -> S v w.
  Proof. exact (closed_open (Var 0) (Var 0) v w (closed_refl _)). Qed.

  Lemma on_values_refl v : value v -> on_values S v v.
  Proof. repeat split; auto using closed_refl. Qed.

  Lemma on_values_lam t s : S t s -> on_values S (Lam t) (Lam s).
  Proof. intros H. repeat split. apply (closed_red _ t _ s); auto using star_one, step_applied. Qed.

  Lemma on_contexts_refl F : own F -> on_contexts S F F.
  Proof.
    intros H%at_reset_spec. destruct (at_reset F) as [[E G] |].
    - destruct H as (-> & HE & HG). apply both_delimited; repeat split; auto using closed_refl.
    - apply both_pure. repeat split; auto using closed_refl.
  Qed.

  (** Related substitutions preserve each test. *)
  Section Substituted.
    Variables sigma tau : substitution.
    Hypothesis Hsigma : on_substitutions S sigma tau.
    Let Hvalues := proj1 (on_substitutions_values _ _ _ Hsigma).
    Let Hvalues' := proj2 (on_substitutions_values _ _ _ Hsigma).

    Lemma closed_up t s : S t s -> S (subst (up sigma) t) (subst (up tau) s).
    Proof. intros H. now apply closed_subst, (on_substitutions_up closed_subst). Qed.

    Lemma on_shifted_subst v w : on_shifted S v w -> on_shifted S (subst sigma v) (subst tau w).
    Proof. intros (Hv & Hw & H%closed_up). repeat split; auto. now rewrite <- !subst_applied. Qed.

    Lemma on_pure_subst E E' : on_pure S E E' -> on_pure S (subst_context sigma E) (subst_context tau E').
    Proof. intros (HE & HE' & H%closed_up). rewrite !subst_plugged in H. repeat split; auto. Qed.

    Lemma on_delimited_subst E E' :
      on_delimited S E E' -> on_delimited S (subst_context sigma E) (subst_context tau E').
    Proof. intros (HE & HE' & H%closed_up). repeat split; auto. now rewrite <- !subst_plugged. Qed.

    Lemma on_outer_subst F F' : on_outer S F F' -> on_outer S (subst_context sigma F) (subst_context tau F').
    Proof. intros (HF & HF' & H%closed_up). rewrite !subst_plugged in H. repeat split; auto. Qed.

    Lemma on_contexts_subst F F' : on_contexts S F F' -> on_contexts S (subst_context sigma F) (subst_context tau F').
    Proof.
      intros []; [now apply both_pure, on_pure_subst |]. rewrite !subst_context_app.
      apply both_delimited; [now apply on_delimited_subst | now apply on_outer_subst].
    Qed.
  End Substituted.
End Closed.

(** ** What follows for a relation that every technique preserves *)

Section FreelyClosed.
  Context {T : rel term}.
  Hypothesis HT : closed up_to any T.
  Let HTs := closed_strongly up_to strong T HT.
  Let lifting := on_substitutions_renaming T S.

  Lemma closed_pctx t s E E' : T t s -> on_pure T E E' -> T (plug E t) (plug E' s).
  Proof. intros. apply (HT Pctx I). now constructor. Qed.

  Lemma closed_pctxrst t s E E' : T t s -> on_delimited T E E' -> T (Reset (plug E t)) (Reset (plug E' s)).
  Proof. intros. apply (HT Pctxrst I). now constructor. Qed.

  Lemma closed_ectxpure t s F F' : pure_term t -> pure_term s -> T t s -> on_outer T F F' -> T (plug F t) (plug F' s).
  Proof. intros. apply (HT Ectxpure I). now constructor. Qed.

  Lemma closed_app t t' s s' : T t t' -> T s s' -> T (App t s) (App t' s').
  Proof. intros. apply (HT Application I). now constructor. Qed.

  Lemma closed_ectx t s F F' : T t s -> on_contexts T F F' -> T (plug F t) (plug F' s).
  Proof.
    intros H []; [now apply closed_pctx |]. rewrite !plug_reset. now apply closed_ectxpure; auto using closed_pctxrst.
  Qed.

  (** The tests of a context within another. *)

  Lemma on_pure_app E E' G G' : on_pure T E E' -> on_pure T G G' -> on_pure T (E ++ G) (E' ++ G').
  Proof.
    intros (HE & HE' & H) HG. pose proof HG as (Hpure & Hpure' & _). repeat split; auto.
    rewrite !plugged_app. now apply closed_pctx, (on_pure_subst HTs _ _ lifting).
  Qed.

  Lemma on_delimited_app E E' G G' : on_pure T E E' -> on_delimited T G G' -> on_delimited T (E ++ G) (E' ++ G').
  Proof.
    intros (HE & HE' & H) HG. pose proof HG as (Hpure & Hpure' & _). repeat split; auto.
    rewrite !plugged_app. now apply closed_pctxrst, (on_delimited_subst HTs _ _ lifting).
  Qed.

  Lemma on_outer_app F F' G G' : on_outer T F F' -> on_contexts T G G' -> on_outer T (F ++ G) (F' ++ G').
  Proof.
    intros (HF & HF' & H) HG. destruct (on_contexts_own _ _ _ HG). repeat split; auto.
    rewrite !plugged_app. now apply closed_ectx, (on_contexts_subst HTs _ _ lifting).
  Qed.

  Lemma on_outer_app_pure F F' G G' : pure_term (plugged F) -> pure_term (plugged F') ->
    on_outer T F F' -> on_outer T G G' -> on_outer T (F ++ G) (F' ++ G').
  Proof.
    intros Hpure Hpure' (HF & HF' & H) HG. pose proof HG as (Hown & Hown' & _). repeat split; auto.
    rewrite !plugged_app. now apply closed_ectxpure, (on_outer_subst HTs _ _ lifting).
  Qed.

  Lemma on_contexts_app F F' G G' : on_contexts T F F' -> on_contexts T G G' -> on_contexts T (F ++ G) (F' ++ G').
  Proof.
    intros [E E' HE | E E' O O' HE HO] HG.
    - destruct HG; [now apply both_pure, on_pure_app |].
      rewrite !app_assoc. apply both_delimited; auto using on_delimited_app.
    - rewrite <- !app_assoc. apply both_delimited; [exact HE | now apply on_outer_app].
  Qed.
End FreelyClosed.
