(** * Normal-form bisimilarity by name, and its techniques *)

From Diacritic.ByName Require Export Standard Evaluation.

Section Bisimulation.
  Variable v : variant.

  (** What the body of an abstraction is compared with. *)
  Inductive body_of (s : term) : term -> Prop :=
  | body_reached b : s -->* Lam b -> body_of s b
  | body_by_eta : v = Head -> body_of s (applied s).

  (** Eta takes no step on the left here, so it may be used only finitely often before the spines agree. *)
  Inductive neutral_answer (T : rel term) : nat -> rel term :=
  | spine_reached x n s m : s -->* m -> spines T x n m -> neutral_answer T x n s
  | spine_by_eta x n s :
      v = Head -> neutral x n -> neutral_answer T (S x) (applied n) (applied s) -> neutral_answer T x n s.

  (** No clause is passive. The right side need not follow a step, as it runs when the left one has ended. *)
  Inductive clauses (T : rel term) : rel term :=
  | step_clause t t' s : weak_step t t' -> T t' s -> clauses T t s
  | lam_clause t s b : body_of s b -> T t b -> clauses T (Lam t) s
  | neutral_clause x n s : neutral_answer T x n s -> clauses T n s.

  Lemma spines_monotone R T x : R ⊆ T -> spines R x ⊆ spines T x.
  Proof. intros H n m. induction 1; auto. Qed.

  Lemma spines_mirror (R : rel term) x n m : symmetric R -> spines R x n m -> spines R x m n.
  Proof. intros H. induction 1; auto. Qed.

  Lemma spines_neutral R x n m : spines R x n m -> neutral x n /\ neutral x m.
  Proof. induction 1; intuition. Qed.

  Lemma answer_neutral T x n s : neutral_answer T x n s -> neutral x n.
  Proof. now intros [? ? ? ? _ []%spines_neutral |]. Qed.

  Lemma clauses_monotone R T : R ⊆ T -> clauses R ⊆ clauses T.
  Proof.
    intros HR t s [| | x n a H]; [eauto using clauses .. |]. apply (neutral_clause _ x).
    induction H; [eapply spine_reached, spines_monotone | apply spine_by_eta]; eauto.
  Qed.

  Lemma step_answered T t s t' : clauses T t s -> weak_step t t' -> T t' s.
  Proof.
    intros [a u b Hu H | | x n b Hn%answer_neutral] Hstep.
    - now rewrite (weak_step_deterministic _ _ _ Hstep Hu).
    - now apply lam_normal in Hstep.
    - destruct (neutral_normal _ _ Hn _ Hstep).
  Qed.

  Lemma lam_answered T t s : clauses T (Lam t) s -> exists b, body_of s b /\ T t b.
  Proof.
    inversion 1 as [? ? ? Hstep | | ? ? ? Hn%answer_neutral]; [now apply lam_normal in Hstep | eauto | easy].
  Qed.

  Lemma neutral_answered T x n s : clauses T n s -> neutral x n -> neutral_answer T x n s.
  Proof.
    intros [a u b Hstep | | y m b H] Hn; [destruct (neutral_normal _ _ Hn _ Hstep) | easy |].
    now rewrite (neutral_unique _ _ _ Hn (answer_neutral _ _ _ _ H)).
  Qed.

  (** ** Similarity *)

  Definition similar : rel term := similar (fun _ => clauses).
  Definition bisimilar : rel term := bisimilar (fun _ => clauses).

  Lemma similar_clauses : similar ⊆ clauses similar.
  Proof. apply (similar_clauses (fun _ => clauses)). auto using clauses_monotone. Qed.

  Lemma coinduction R : R ⊆ clauses R -> R ⊆ similar.
  Proof. apply (coinduction (fun _ => clauses)). Qed.

  (** ** Techniques *)

  Inductive rule := Refl | Diverge | Beta | Abstraction | Subst | Application | Eta | SameStep.

  (** The last two serve only the proof for [head]. No derivation has them. *)
  Definition written (f : rule) := match f with Eta | SameStep => False | _ => True end.

  Inductive concludes (R : rel term) : rule -> rel term :=
  | by_refl t : concludes R Refl t t
  | by_diverge t s : endless v t -> endless v s -> concludes R Diverge t s
  | by_beta t t' s s' : t ==> t' -> s ==> s' -> R t' s' -> concludes R Beta t s
  | by_lam t s : R t s -> concludes R Abstraction (Lam t) (Lam s)
  | by_subst t s sigma tau :
      R t s -> (forall x, R (sigma x) (tau x)) -> concludes R Subst (subst sigma t) (subst tau s)
  | by_app t t' s s' : R t t' -> R s s' -> concludes R Application (App t s) (App t' s')
  | by_eta t s : v = Head -> R (applied t) (applied s) -> concludes R Eta t s
  | by_same_step t t' u s : step v t u -> weak_step t' u -> R t' s -> concludes R SameStep t s.

  Definition up_to (f : rule) (R : rel term) : rel term := concludes R f.

  Lemma up_to_monotone f R T : R ⊆ T -> up_to f R ⊆ up_to f T.
  Proof. unfold up_to. intros H t s []; eauto using concludes. Qed.

  Lemma closed_written T : closed up_to any T -> closed up_to written T.
  Proof. intros H f _. now apply H. Qed.
End Bisimulation.

(** ** What follows for a relation that the written techniques preserve *)

Section Closed.
  Context {v : variant} {T : rel term}.
  Hypothesis HT : closed (up_to v) written T.

  Lemma closed_refl t : T t t.
  Proof. apply (HT Refl I). constructor. Qed.

  Lemma closed_beta t t' s s' : t ==> t' -> s ==> s' -> T t' s' -> T t s.
  Proof. intros. apply (HT Beta I). econstructor; eassumption. Qed.

  Lemma closed_lam t s : T t s -> T (Lam t) (Lam s).
  Proof. intros. apply (HT Abstraction I). now constructor. Qed.

  Lemma closed_subst t s sigma tau : T t s -> (forall x, T (sigma x) (tau x)) -> T (subst sigma t) (subst tau s).
  Proof. intros. apply (HT Subst I). now constructor. Qed.

  Lemma closed_app t t' s s' : T t t' -> T s s' -> T (App t s) (App t' s').
  Proof. intros. apply (HT Application I). now constructor. Qed.

  Lemma closed_lift t s : T t s -> T (lift t) (lift s).
  Proof. intros H. rewrite !lift_subst. auto using closed_subst, closed_refl. Qed.

  Lemma closed_applied t s : T t s -> T (applied t) (applied s).
  Proof. intros H. apply closed_app; auto using closed_lift, closed_refl. Qed.

  Lemma closed_up sigma tau : (forall x, T (sigma x) (tau x)) -> forall x, T (up sigma x) (up tau x).
  Proof. intros H [| x]; [apply closed_refl | apply closed_lift, H]. Qed.

  Lemma closed_extend a b : T a b -> forall x, T ((a .: Var) x) ((b .: Var) x).
  Proof. intros H [| x]; [exact H | apply closed_refl]. Qed.

  Lemma closed_open t s a b : T t s -> T a b -> T (open t a) (open s b).
  Proof. intros H Hab. now apply closed_subst, closed_extend. Qed.

  Lemma spines_refl x n : neutral x n -> spines T x n n.
  Proof. induction 1; auto using closed_refl. Qed.

  Lemma spines_related x n m : spines T x n m -> T n m.
  Proof. induction 1; auto using closed_refl, closed_app. Qed.

  Lemma spines_subst x y n m sigma tau :
    spines T x n m -> (forall z, T (sigma z) (tau z)) -> sigma x = Var y -> tau x = Var y ->
    spines T y (subst sigma n) (subst tau m).
  Proof. intros H Hsigma Hx Hx'. induction H; cbn; rewrite ?Hx, ?Hx'; auto using closed_subst. Qed.

  Lemma spines_applied x n m : spines T x n m -> spines T (S x) (applied n) (applied m).
  Proof.
    intros H. constructor; [| apply closed_refl]. rewrite !lift_subst. apply (spines_subst x); auto using closed_refl.
  Qed.
End Closed.
