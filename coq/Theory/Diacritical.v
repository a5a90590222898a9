(** * Diacritical progress and compatible up-to techniques: section 3.2 of the paper

    Nothing here knows a calculus. The paper builds [f^ω] as a union of iterates, and so
    asks for continuous functions. A least fixed point needs only monotone ones. *)

Definition rel (A : Type) := A -> A -> Prop.

Definition included {A} (R S : rel A) := forall t s, R t s -> S t s.
Definition union {A} (R S : rel A) : rel A := fun t s => R t s \/ S t s.
Definition symmetric {A} (R : rel A) := forall t s, R t s -> R s t.
Definition transitive {A} (R : rel A) := forall t u s, R t u -> R u s -> R t s.

Infix "⊆" := included (at level 70).
Infix "∪" := union (at level 50).

Lemma included_refl {A} (R : rel A) : R ⊆ R.
Proof. intros t s H. exact H. Qed.

Lemma included_trans {A} (R S T : rel A) : R ⊆ S -> S ⊆ T -> R ⊆ T.
Proof. unfold included. auto. Qed.

Global Hint Resolve included_refl : core.

(** ** The functions that a set of techniques generates *)

Section Closure.
  Context {A technique : Type}.
  Variable up_to : technique -> rel A -> rel A.
  Variable allowed : technique -> Prop.

  Definition closed (R : rel A) := forall f, allowed f -> up_to f R ⊆ R.

  (** The paper's [F̂^ω(R)]: the least relation that contains [R] and is closed. *)
  Definition closure (R : rel A) : rel A := fun t s => forall X, R ⊆ X -> closed X -> X t s.

  Lemma closure_base R : R ⊆ closure R.
  Proof. intros t s H X HX _. auto. Qed.

  Lemma closure_least R X : R ⊆ X -> closed X -> closure R ⊆ X.
  Proof. intros HR HX t s H. apply H; assumption. Qed.

  Hypothesis monotone : forall f R S, R ⊆ S -> up_to f R ⊆ up_to f S.

  Lemma closure_closed R : closed (closure R).
  Proof.
    intros f Hf t s H X HR HX. apply (HX f Hf).
    revert t s H. apply monotone, closure_least; assumption.
  Qed.

  Lemma closure_symmetric R :
    (forall f X t s, up_to f X t s -> up_to f (fun t s => X s t) s t) ->
    symmetric R -> symmetric (closure R).
  Proof.
    intros mirror HR. apply (closure_least R (fun t s => closure R s t)).
    - intros t s H. apply closure_base, HR, H.
    - intros f Hf t s H. apply (closure_closed R f Hf). exact (mirror _ _ _ _ H).
  Qed.
End Closure.

Section Progress.
  Context {A : Type}.

  (** [clauses S T t s]: [s] answers what [t] does, in [S] after a passive clause and
      in [T] after an active one. The converse clauses are those of the mirror image. *)
  Variable clauses : rel A -> rel A -> rel A.
  Hypothesis clauses_monotone :
    forall S S' T T', S ⊆ S' -> T ⊆ T' -> clauses S T ⊆ clauses S' T'.

  (** Diacritical progress, [R ↣ S, T]. *)
  Record progress (R S T : rel A) : Prop := {
    progress_passive : R ⊆ S;
    progress_active : S ⊆ T;
    progress_clauses : R ⊆ clauses S T }.

  Definition similar : rel A := fun t s => exists R, progress R R R /\ R t s.
  Definition bisimilar : rel A := fun t s => similar t s /\ similar s t.

  Lemma coinduction R : R ⊆ clauses R R -> R ⊆ similar.
  Proof. intros H t s Hts. exists R. split; [split|]; auto. Qed.

  Lemma similar_clauses : similar ⊆ clauses similar similar.
  Proof.
    intros t s (R & [_ _ HR] & H). pose proof (coinduction R HR) as Hsimilar.
    exact (clauses_monotone _ _ _ _ Hsimilar Hsimilar _ _ (HR _ _ H)).
  Qed.

  Lemma bisimilar_symmetric : symmetric bisimilar.
  Proof. intros t s []. split; assumption. Qed.

  Lemma bisimilar_transitive : transitive similar -> transitive bisimilar.
  Proof. intros H t u s [] []. split; apply (H _ u); assumption. Qed.

  Lemma progress_weaken R S S' T T' :
    progress R S T -> S ⊆ S' -> T ⊆ T' -> S' ⊆ T' -> progress R S' T'.
  Proof.
    intros [HS _ HR] H1 H2 H3. split; [exact (included_trans _ _ _ HS H1) | exact H3 |].
    eapply included_trans; [exact HR | apply clauses_monotone; assumption].
  Qed.

  (** ** Evolution *)

  Definition evolves (f g h : rel A -> rel A) :=
    forall R T, progress R R T -> f R ⊆ clauses (g R) (h T).

  Definition evolves_strongly (f g h : rel A -> rel A) :=
    forall R S T, progress R S T -> f R ⊆ clauses (g S) (h T).

  (** ** Compatible sets *)

  Context {technique : Type}.
  Variable up_to : technique -> rel A -> rel A.
  Variable strong : technique -> Prop.
  Hypothesis monotone : forall f R S, R ⊆ S -> up_to f R ⊆ up_to f S.

  Definition any (f : technique) := True.

  (** [Ŝ^ω], [F̂^ω] and [F̂] *)
  Local Notation strongly := (closure up_to strong).
  Local Notation freely := (closure up_to any).
  Definition once (R : rel A) : rel A := fun t s => R t s \/ exists f, up_to f R t s.

  Record compatible : Prop := {
    strong_evolution : forall f, strong f -> evolves_strongly (up_to f) strongly freely;
    evolution : forall f, evolves (up_to f) (fun R => strongly (once (strongly R))) freely }.

  Lemma closed_strongly T : closed up_to any T -> closed up_to strong T.
  Proof. intros H f _. apply H. exact I. Qed.

  Lemma strongly_freely S T : S ⊆ T -> strongly S ⊆ freely T.
  Proof.
    intros H. apply closure_least.
    - eapply included_trans; [exact H | apply closure_base].
    - apply closed_strongly, closure_closed, monotone.
  Qed.

  Lemma once_closed R T : R ⊆ T -> closed up_to any T -> once R ⊆ T.
  Proof. intros HR HT t s [H | [f H]]; [auto | apply (HT f I), (monotone f R T HR), H]. Qed.

  Section Strong.
    Hypothesis evolves_all : forall f, strong f -> evolves_strongly (up_to f) strongly freely.

    (** Strong techniques may be used after a passive clause. *)
    Lemma strong_progress R T :
      progress R (strongly R) T -> closed up_to any T -> progress (strongly R) (strongly R) T.
    Proof.
      intros [_ HT HR] Hclosed. split; [auto | exact HT |].
      set (X := fun t s => strongly R t s /\ clauses (strongly R) T t s).
      assert (HX : progress X (strongly R) T) by (split; [intros t s [] | | intros t s []]; assumption).
      enough (H : strongly R ⊆ X) by (intros t s Hts; apply H, Hts).
      apply closure_least.
      - intros t s H. split; [apply closure_base | apply HR]; exact H.
      - intros f Hf t s H. split.
        + apply (closure_closed _ _ monotone R f Hf). revert t s H. apply monotone, HX.
        + apply (evolves_all f Hf _ _ _ HX) in H. revert t s H.
          apply clauses_monotone; apply closure_least; auto. apply closure_closed, monotone.
    Qed.
  End Strong.

  (** To show a set compatible, one may assume that the relations are closed already. *)
  Lemma compatible_by_closed :
    (forall f R S T, strong f -> progress R S T -> closed up_to strong S -> closed up_to any T ->
       up_to f R ⊆ clauses S T) ->
    (forall f, strong f \/
       forall R S T, progress R R T -> closed up_to strong R ->
         once R ⊆ S -> S ⊆ T -> closed up_to strong S -> closed up_to any T ->
         up_to f R ⊆ clauses S T) ->
    compatible.
  Proof.
    intros Hstrong Hweak.
    assert (Hclosed := fun allowed => closure_closed up_to allowed monotone).
    assert (Hwider : forall R S T, progress R S T -> progress R (strongly S) (freely T)).
    { intros R S T H. apply (progress_weaken _ _ _ _ _ H);
        [apply closure_base | apply closure_base | apply strongly_freely, H]. }
    assert (Hevolves : forall f, strong f -> evolves_strongly (up_to f) strongly freely).
    { intros f Hf R S T H. apply Hstrong; auto. }
    split; [exact Hevolves |]. intros f R T H.
    pose proof (strong_progress Hevolves _ _ (Hwider _ _ _ H) (Hclosed _ _)) as HR.
    assert (Hactive : strongly (once (strongly R)) ⊆ freely T).
    { apply closure_least; [apply once_closed; [apply HR |] | apply closed_strongly]; auto. }
    eapply included_trans; [apply monotone, (closure_base up_to strong) |].
    destruct (Hweak f) as [Hf | Hf].
    - apply Hstrong; auto. eapply progress_weaken; [exact HR | | auto | exact Hactive].
      intros t s Hts. apply closure_base. left. exact Hts.
    - apply Hf; auto. apply closure_base.
  Qed.

  Hypothesis is_compatible : compatible.

  (** A simulation up to a compatible set is part of a simulation. *)
  Theorem compatible_sound R : R ⊆ clauses (strongly R) (freely R) -> freely R ⊆ similar.
  Proof.
    intros HR. set (T := freely R).
    assert (HT : closed up_to any T) by apply closure_closed, monotone.
    (* G is the largest relation that progresses passively to itself, and actively to T. *)
    set (G := fun t s => exists X, progress X X T /\ X t s).
    assert (Hlargest : forall X, X ⊆ T -> X ⊆ clauses (strongly X) T -> strongly X ⊆ G).
    { intros X HXT HX t s H. exists (strongly X). split; [| exact H].
      apply strong_progress; [apply is_compatible | | exact HT].
      split; [apply closure_base | apply closure_least; auto using closed_strongly | exact HX]. }
    assert (HG : progress G G T).
    { split; [auto | intros t s (X & HX & H); apply (progress_active _ _ _ HX), H | intros t s (X & HX & H)].
      apply (clauses_monotone X G T T); [intros a b Hab; exists X | | apply (progress_clauses _ _ _ HX)]; auto. }
    assert (Hwiden : forall X, G ⊆ X -> G ⊆ clauses (strongly X) T).
    { intros X HX. eapply included_trans; [exact (progress_clauses _ _ _ HG) | apply clauses_monotone; auto].
      eapply included_trans; [exact HX | apply closure_base]. }
    assert (Hstrongly : strongly G ⊆ G) by (apply Hlargest; [apply HG | auto]).
    assert (Honce : strongly (once G) ⊆ G).
    { apply Hlargest; [apply once_closed; [apply HG | exact HT] |].
      intros t s [H | [f H]]; [apply Hwiden; [left |]; assumption |].
      apply (evolution is_compatible f _ _ HG) in H. revert t s H.
      apply clauses_monotone; apply closure_least; auto using closure_closed.
      intros t s [H | [g H]]; apply closure_base; [left; auto | right; exists g].
      exact (monotone g _ _ Hstrongly _ _ H). }
    assert (HTG : T ⊆ G).
    { apply closure_least.
      - eapply included_trans; [| apply (Hlargest R); [apply closure_base | exact HR]]. apply closure_base.
      - intros f _ t s H. apply Honce, closure_base. right. exists f. exact H. }
    apply coinduction. intros t s H.
    apply (clauses_monotone G T T T); [apply HG | auto | apply (progress_clauses _ _ _ HG), HTG, H].
  Qed.

  (** Compatible techniques preserve similarity. *)
  Corollary similar_closed : closed up_to any similar.
  Proof.
    intros f _ t s H. apply (compatible_sound similar).
    - eapply included_trans; [apply similar_clauses | apply clauses_monotone; apply closure_base].
    - apply (closure_closed _ _ monotone _ f I). revert t s H. apply monotone, closure_base.
  Qed.

  (** The form that the checker needs: both directions, and earlier claims as lemmas. *)
  Corollary up_to_sound R :
    R ⊆ clauses (strongly (R ∪ bisimilar)) (freely (R ∪ bisimilar)) ->
    symmetric (freely (R ∪ bisimilar)) ->
    freely (R ∪ bisimilar) ⊆ bisimilar.
  Proof.
    intros HR Hsymmetric.
    assert (Hwider : forall allowed, closure up_to allowed (R ∪ bisimilar) ⊆ closure up_to allowed (R ∪ similar)).
    { intros allowed. apply closure_least; [| apply closure_closed, monotone].
      intros t s [H | [H _]]; apply closure_base; [left | right]; exact H. }
    assert (Hsimilar : freely (R ∪ similar) ⊆ similar).
    { apply compatible_sound. intros t s [H | H].
      - apply HR in H. revert t s H. apply clauses_monotone; apply Hwider.
      - apply similar_clauses in H. revert t s H.
        apply clauses_monotone; intros t s H; apply closure_base; right; exact H. }
    intros t s H. split; apply Hsimilar, Hwider; auto.
  Qed.
End Progress.
