(** * Normal-form bisimilarity for [shift] and [reset]: section 4.1 of the paper *)

From Diacritic.Kernel Require Export ValueTest.
From Diacritic.Shift Require Export Forms.

(** What [shift] is applied to runs under a reset: [<v x> R <w x>]. *)
Definition on_shifted (R : rel term) (v w : term) := value v /\ value w /\ R (Reset (applied v)) (Reset (applied w)).

(** [E[x] R E'[x]], [<E[x]> R <E'[x]>] and [F[x] R F'[x]] *)
Definition on_pure (R : rel term) (E E' : context) :=
  pure ByValue E /\ pure ByValue E' /\ R (plugged E) (plugged E').
Definition on_delimited (R : rel term) (E E' : context) :=
  pure ByValue E /\ pure ByValue E' /\ R (Reset (plugged E)) (Reset (plugged E')).
Definition on_outer (R : rel term) (F F' : context) := own F /\ own F' /\ R (plugged F) (plugged F').

(** The context test splits at the innermost reset, as [shift] would. *)
Inductive on_contexts (R : rel term) : context -> context -> Prop :=
| both_pure E E' : on_pure R E E' -> on_contexts R E E'
| both_delimited E E' F F' :
    on_delimited R E E' -> on_outer R F F' -> on_contexts R (E ++ Delimiter :: F) (E' ++ Delimiter :: F').

(** A term has one form, so the clauses of the paper are written as cases. Only the value clause is passive. *)
Inductive clauses (S T : rel term) : rel term :=
| step_clause t t' s s' : step t t' -> s -->* s' -> T t' s' -> clauses S T t s
| value_clause v s w : s -->* w -> on_values S v w -> clauses S T v s
| open_stuck_clause F x v s F' w :
    s -->* call F' x w -> on_values T v w -> on_contexts T F F' -> clauses S T (call F x v) s
| control_stuck_clause E v s E' w :
    s -->* shifting E' w -> on_shifted T v w -> on_pure T E E' -> clauses S T (shifting E v) s
| foreign_clause t s : foreign (is_pure ByValue) t -> clauses S T t s.

Notation similar := (similar clauses).
Notation bisimilar := (bisimilar clauses).

Section Monotone.
  Variables R S : rel term.
  Hypothesis HRS : R ⊆ S.

  Lemma on_shifted_monotone v w : on_shifted R v w -> on_shifted S v w.
  Proof. unfold on_shifted. intuition. Qed.

  Lemma on_pure_monotone E E' : on_pure R E E' -> on_pure S E E'.
  Proof. unfold on_pure. intuition. Qed.

  Lemma on_delimited_monotone E E' : on_delimited R E E' -> on_delimited S E E'.
  Proof. unfold on_delimited. intuition. Qed.

  Lemma on_outer_monotone F F' : on_outer R F F' -> on_outer S F F'.
  Proof. unfold on_outer. intuition. Qed.

  Lemma on_contexts_monotone F F' : on_contexts R F F' -> on_contexts S F F'.
  Proof. intros []; auto using on_contexts, on_pure_monotone, on_delimited_monotone, on_outer_monotone. Qed.
End Monotone.

Lemma clauses_monotone S S' T T' : S ⊆ S' -> T ⊆ T' -> clauses S T ⊆ clauses S' T'.
Proof.
  intros HS HT t s [];
    eauto using clauses, on_values_monotone, on_shifted_monotone, on_pure_monotone, on_contexts_monotone.
Qed.

Lemma clauses_expand S T t s s' : s -->* s' -> clauses S T t s' -> clauses S T t s.
Proof. intros Hs H. destruct H; eauto using clauses, star_trans. Qed.

Lemma on_contexts_own R F F' : on_contexts R F F' -> own F /\ own F'.
Proof. intros [E E' (HE & HE' & _) | E E' G G' (HE & HE' & _) (HG & HG' & _)]; auto 6. Qed.

Lemma on_contexts_split R F F' : on_contexts R F F' ->
  match at_reset F with
  | None => on_pure R F F'
  | Some (E, G) => exists E' G', F' = E' ++ Delimiter :: G' /\ on_delimited R E E' /\ on_outer R G G'
  end.
Proof.
  intros [E E' HE | E E' G G' HE HG]; [now rewrite at_reset_pure by apply HE |].
  rewrite at_reset_delimited by apply HE. eauto.
Qed.

Lemma on_values_mirror R v w : symmetric R -> on_values R v w -> on_values R w v.
Proof. intros HR (Hv & Hw & H). repeat split; auto. Qed.

Lemma on_contexts_mirror R F F' : symmetric R -> on_contexts R F F' -> on_contexts R F' F.
Proof.
  intros HR [E E' (HE & HE' & H) | E E' G G' (HE & HE' & H) (HG & HG' & Houter)];
    [apply both_pure | apply both_delimited]; repeat split; auto.
Qed.

(** ** The clauses as the paper states them *)

(** What [s] must do, where [t] has the form [f]. *)
Definition answer (S T : rel term) (t s : term) (f : form) : Prop :=
  match f with
  | Reducible t' => exists s', s -->* s' /\ T t' s'
  | Finished => exists w, s -->* w /\ on_values S t w
  | Calling F x v => exists F' w, s -->* call F' x w /\ on_values T v w /\ on_contexts T F F'
  | Shifting E v => exists E' w, s -->* shifting E' w /\ on_shifted T v w /\ on_pure T E E'
  | Foreign => True
  end.

Lemma answered S T t s f : clauses S T t s -> t has f -> answer S T t s f.
Proof.
  intros H Hf. enough (exists g, t has g /\ answer S T t s g) as (g & Hg & Hanswer).
  { now rewrite (same_form _ _ _ Hf Hg). }
  clear Hf. destruct H as [t t' s s' | v s w Hs Hvw | F x v s F' w Hs Hvw HF | E v s E' w Hs Hvw HE | t s].
  - exists (Reducible t'). split; [now constructor | cbn; eauto].
  - exists Finished. split; [constructor; apply Hvw | cbn; eauto].
  - exists (Calling F x v). split; [constructor; [apply (on_contexts_own _ _ _ HF) | apply Hvw] | cbn; eauto].
  - exists (Shifting E v). split; [constructor; [apply HE | apply Hvw] | cbn; eauto].
  - exists Foreign. split; now constructor.
Qed.

Lemma value_answered S T v s : clauses S T v s -> value v -> exists w, s -->* w /\ on_values S v w.
Proof. intros H Hv. exact (answered _ _ _ _ _ H (value_form _ _ Hv)). Qed.
