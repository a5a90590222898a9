(** What knowledge means, and the actions that everything else is made of.

    A variable of the kernel stands for a value on each side. A valuation gives it one open value, whose free
    variables stand for the places where the sides differ. A further [instance] of that is the value on one side. *)

From Coq Require Import List ZArith Bool Lia.
From Diacritic.Ml Require Export Knowledge Instances.

(** What stays as it is while knowledge grows: the true number of each cell, and the value of each measure. *)
Class setting := { place : nat -> nat; measured : term -> term -> Z }.

Record valuation := Valuing { value : nat -> term; number : nat -> Z; value_is_value : forall x, is_value (value x) = true }.

Notation amount ρ := (Poly.value (number ρ)).
Notation holds ρ := (Formula.holds (number ρ)).

Lemma position_found {A} (test : A -> bool) l : forall n,
  position test l = Some n -> exists a, nth_error l n = Some a /\ test a = true.
Proof.
  induction l as [|a l IH]; simpl; intros n; [easy|]. destruct (test a) eqn:T; [intros [= <-]; now exists a|].
  destruct (position test l); [|easy]. intros [= <-]. now apply IH.
Qed.

Lemma nth_error_last {A} (l : list A) a n b :
  nth_error (l ++ [a]) n = Some b <-> nth_error l n = Some b \/ n = length l /\ b = a.
Proof.
  revert n. induction l as [|c l IH]; intros [|n]; simpl; try rewrite IH; try destruct n; simpl; intuition congruence.
Qed.

Lemma origin_eqb_eq o p : origin_eqb o p = true -> o = p.
Proof.
  destruct o, p; simpl; try easy; rewrite ?andb_true_iff, ?Nat.eqb_eq, ?term_eqb_eq; intros;
    f_equal; intuition auto using Poly.eqb_eq, Formula.eqb_eq.
Qed.

Lemma meaning_eqb_eq m n : meaning_eqb m n = true -> m = n.
Proof. destruct m, n; simpl; try easy; intros; f_equal; auto using Poly.eqb_eq, Formula.eqb_eq. Qed.

Lemma as_boolean_eq v b : as_boolean v = Some b -> v = truth b.
Proof. destruct v as [| | | |[[|] [|[|]]| | | | | | | | |] [|]]; try easy; now intros [= <-]. Qed.

Section Valuations.
  Context {S : setting}.

  Definition ground (ρ : valuation) : term -> term := instance place (value ρ).

  Definition denoted (ρ : valuation) (m : meaning) : term :=
    match m with Number p => Int (amount ρ p) | Truth f => truth (holds ρ f) end.

  Definition coded (b : bool) : Z := if b then 0 else -1.

  Definition explained (ρ : valuation) (o : origin) : Z :=
    match o with
    | Declared x => match value ρ x with Int n => n | v => coded (term_eqb v (truth true)) end
    | Quotient m n => Z.quot (amount ρ m) (amount ρ n)
    | Choice f yes no => if holds ρ f then amount ρ yes else amount ρ no
    | Measure t x => measured (ground ρ t) (value ρ x)
    | Same v w => coded (term_eqb (ground ρ v) (ground ρ w))
    end.

  Record fits (k : knowledge) (ρ : valuation) : Prop := {
    fits_meanings : forall x A m, nth_error (variables k) x = Some (A, Some m) -> value ρ x = denoted ρ m;
    fits_origins : forall a o, nth_error (origins k) a = Some o -> number ρ a = explained ρ o;
    fits_facts : Facts.hold (number ρ) (facts k);
    fits_solved : forall x v, In (x, v) (solved k) -> value ρ x = ground ρ v }.

  (** The two differ only on variables and atoms that do not exist yet. *)
  Definition agrees (k : knowledge) (ρ σ : valuation) : Prop :=
    (forall x, x < length (variables k) -> value σ x = value ρ x) /\
    (forall a, a < length (origins k) -> number σ a = number ρ a).

  Definition meets (k : knowledge) (ρ : valuation) : Prop := forall σ, agrees k ρ σ -> fits k σ.

  Lemma agrees_refl k ρ : agrees k ρ ρ.
  Proof. now split. Qed.

  Lemma agrees_trans k k' ρ σ τ : agrees k ρ σ -> agrees k' σ τ ->
    length (variables k) <= length (variables k') -> length (origins k) <= length (origins k') -> agrees k ρ τ.
  Proof. intros [A B] [C D] **. split; intros; [rewrite C, A|rewrite D, B]; trivial; lia. Qed.

  Lemma meets_fits k ρ : meets k ρ -> fits k ρ.
  Proof. auto using agrees_refl. Qed.

  Lemma meets_nothing ρ : meets nothing_known ρ.
  Proof. intros σ _. split; try easy; now intros [|]. Qed.

  (** The rule [absurd]. *)
  Theorem refuted c k ρ : Certificate.refutes c (facts k) = true -> ~ fits k ρ.
  Proof. intros R F. exact (Certificate.sound _ _ _ R (fits_facts _ _ F)). Qed.

  (** ** What is in scope keeps its value *)

  Lemma every_variable_instance t : forall test sigma tau, every_variable test t = true ->
    (forall x, test x = true -> sigma x = tau x) -> instance place sigma t = instance place tau t.
  Proof.
    unfold instance. induction t as [x|t IH|t s IHt IHs|n|o ts IH] using term_induction; simpl; intros test sigma tau T E; auto.
    - f_equal. apply (IH _ _ _ T). intros [|x]; simpl; intros; [easy|]. now rewrite E.
    - apply andb_prop in T as []. f_equal; eauto.
    - f_equal. induction IH; simpl in *; [easy|]. apply andb_prop in T as []. f_equal; eauto.
  Qed.

  Section Agreeing.
    Variables (k : knowledge) (ρ σ : valuation).
    Hypothesis A : agrees k ρ σ.

    Lemma term_kept t : term_in k t = true -> ground σ t = ground ρ t.
    Proof. intros T. apply (every_variable_instance _ _ _ _ T). intros x L%Nat.ltb_lt. now apply A. Qed.

    Lemma polynomial_kept p : polynomial_in k p = true -> amount σ p = amount ρ p.
    Proof.
      induction p as [|[m c] p IH]; [easy|]. intros [M P]%andb_prop. simpl in *. rewrite (IH P). do 2 f_equal.
      induction m as [|a m IHm]; [easy|]. apply andb_prop in M as [L%Nat.ltb_lt M]. simpl. now rewrite IHm, (proj2 A).
    Qed.

    Lemma formula_kept f : formula_in k f = true -> holds σ f = holds ρ f.
    Proof.
      induction f as [p|p|fs IH|fs IH] using Formula.induction; simpl; intros T; try now rewrite polynomial_kept.
      all: induction IH; simpl in *; [easy|]; apply andb_prop in T as []; f_equal; auto.
    Qed.

    Lemma meaning_kept m : meaning_in k m = true -> denoted σ m = denoted ρ m.
    Proof. destruct m; simpl; intros; f_equal; auto using polynomial_kept, formula_kept. Qed.

    Lemma origin_kept o : origin_in k o = true -> explained σ o = explained ρ o.
    Proof.
      assert (V : forall x, term_in k (Var x) = true -> value σ x = value ρ x) by (intros x; apply (term_kept (Var x))).
      destruct o; cbn [origin_in explained]; rewrite ?andb_true_iff; intros T;
        now rewrite ?V, ?formula_kept, ?polynomial_kept, ?term_kept.
    Qed.
  End Agreeing.

  (** ** Looking things up *)

  Section Fitting.
    Variables (k : knowledge) (ρ : valuation).
    Hypothesis F : fits k ρ.

    Lemma meaning_of_sound x m : meaning_of k x = Some m -> value ρ x = denoted ρ m.
    Proof. unfold meaning_of. destruct (nth_error _ x) as [[A ?]|] eqn:E; [|easy]. intros ->. apply (fits_meanings _ _ F _ _ _ E). Qed.

    Lemma as_number_sound v p : as_number k v = Some p -> ground ρ v = Int (amount ρ p).
    Proof.
      destruct v; try easy; simpl.
      - destruct (meaning_of k x) as [[]|] eqn:E; try easy. intros [= <-]. apply (meaning_of_sound _ _ E).
      - intros [= <-]. now rewrite Poly.value_constant.
    Qed.

    Lemma as_formula_sound v f : as_formula k v = Some f -> ground ρ v = truth (holds ρ f).
    Proof.
      destruct v; try easy; unfold as_formula.
      - destruct (meaning_of k x) as [[]|] eqn:E; try easy. intros [= <-]. apply (meaning_of_sound _ _ E).
      - destruct (as_boolean _) eqn:E; [|easy]. intros [= <-]. now rewrite Formula.holds_truth, (as_boolean_eq _ _ E).
    Qed.

    Lemma find_atom_sound o a : find_atom k o = Some a -> amount ρ (Poly.atom a) = explained ρ o.
    Proof. intros (p & N & <-%origin_eqb_eq)%position_found. rewrite Poly.value_atom. now apply F. Qed.

    Lemma has_fact_sound f : has_fact k f = true -> holds ρ f = true.
    Proof.
      unfold has_fact. rewrite <- Formula.holds_parts, !forallb_forall. intros H part I.
      apply H, existsb_exists in I as (g & I & ->%Formula.eqb_eq). apply (Facts.hold_in _ _ _ (fits_facts _ _ F) I).
    Qed.

    Lemma known_truth_sound f b : known_truth k f = Some b -> holds ρ f = b.
    Proof.
      unfold known_truth. destruct (has_fact k f) eqn:E; [intros [= <-]; now apply has_fact_sound|].
      destruct (has_fact k (Formula.negated f)) eqn:N; [|easy]. intros [= <-].
      apply negb_true_iff. rewrite <- Formula.holds_negated. now apply has_fact_sound.
    Qed.

    Lemma ground_replace x v t : value ρ x = ground ρ v -> ground ρ (replace x v t) = ground ρ t.
    Proof.
      intros E. unfold ground, replace. rewrite instance_subst. apply subst_ext.
      intros y. now destruct (Nat.eqb_spec y x) as [->|].
    Qed.

    Lemma ground_resolve t : ground ρ (resolve k t) = ground ρ t.
    Proof.
      unfold resolve. generalize (fits_solved _ _ F). revert t.
      induction (solved k) as [|[x v] rest IH]; simpl; intros t H; [easy|]. rewrite IH, ground_replace; auto.
    Qed.
  End Fitting.

  (** ** Adding one thing *)

  Lemma fits_with_fact f k ρ : fits (with_fact f k) ρ <-> fits k ρ /\ holds ρ f = true.
  Proof.
    split; [intros [? ? []%Facts.hold_add ?]; now repeat split|].
    intros [[] ?]. split; trivial. now apply Facts.hold_add.
  Qed.

  Lemma fits_with_origin o k ρ : fits (with_origin o k) ρ <-> fits k ρ /\ number ρ (length (origins k)) = explained ρ o.
  Proof.
    split.
    - intros [? O ? ?]. repeat split; trivial; intros; apply O, nth_error_last; auto.
    - intros [[] ?]. split; trivial. intros a p [|[-> ->]]%nth_error_last; auto.
  Qed.

  Lemma fits_with_variable A m k ρ : fits (with_variable A m k) ρ <->
    fits k ρ /\ forall n, m = Some n -> value ρ (length (variables k)) = denoted ρ n.
  Proof.
    split.
    - intros [M ? ? ?]. repeat split; trivial; intros; subst; eapply M, nth_error_last; eauto.
    - intros [[] ?]. split; trivial. intros x B n [|[-> [=]]]%nth_error_last; eauto.
  Qed.

  Lemma fits_with_solution x v k ρ : fits (with_solution x v k) ρ <-> fits k ρ /\ value ρ x = ground ρ v.
  Proof.
    split.
    - intros [? ? ? O]. repeat split; trivial; intros; apply O, in_or_app; simpl; auto.
    - intros [[] ?]. split; trivial. intros y w [|[[= <- <-]|[]]]%in_app_or; auto.
  Qed.

  Theorem suppose_meets f k k' ρ : suppose f k = Some k' -> meets k ρ -> holds ρ f = true -> meets k' ρ.
  Proof.
    unfold suppose. destruct (formula_in k f) eqn:I; [|easy]. intros [= <-] M H σ A.
    apply fits_with_fact. split; [now apply M|]. now rewrite (formula_kept k ρ σ A).
  Qed.

  Lemma solution_meets x v k ρ : term_in k (Var x) = true -> term_in k v = true ->
    meets k ρ -> value ρ x = ground ρ v -> meets (with_solution x v k) ρ.
  Proof.
    intros X V M E σ A. apply fits_with_solution. split; [now apply M|].
    rewrite (term_kept k ρ σ A v V), <- E. apply (term_kept k ρ σ A _ X).
  Qed.

  Lemma number_added k ρ z : meets k ρ ->
    exists σ, agrees k ρ σ /\ number σ (length (origins k)) = z /\ value σ = value ρ.
  Proof.
    exists (Valuing (value ρ) (fun a => if a =? length (origins k) then z else number ρ a) (value_is_value ρ)).
    repeat split; simpl; [|now rewrite Nat.eqb_refl]. intros a L. destruct (Nat.eqb_spec a (length (origins k))); [lia|easy].
  Qed.

  Lemma value_added k ρ v : is_value v = true -> exists σ, agrees k ρ σ /\ value σ (length (variables k)) = v.
  Proof.
    intros V. unshelve eexists (Valuing (fun x => if x =? length (variables k) then v else value ρ x) (number ρ) _).
    - intros x. simpl. destruct (_ =? _); auto using value_is_value.
    - repeat split; simpl; [|now rewrite Nat.eqb_refl]. intros x L. destruct (Nat.eqb_spec x (length (variables k))); [lia|easy].
  Qed.

  Definition suits (A : sort) (v : term) : Prop :=
    is_value v = true /\ (A = SInt -> exists n, v = Int n) /\ (A = SBool -> exists b, v = truth b).

  (** A new variable may stand for any value, if that is an integer or a truth where its sort says so. *)
  Theorem declare_meets A v k ρ : meets k ρ -> suits A v ->
    exists σ, agrees k ρ σ /\ value σ (length (variables k)) = v /\ meets (declare A k) σ.
  Proof.
    intros M (V & I & B). destruct (value_added k ρ v V) as (ρ' & A1 & E).
    assert (M' : meets k ρ') by (intros τ T; apply M; eapply agrees_trans; eauto).
    destruct (number_added k ρ' (explained ρ' (Declared (length (variables k)))) M') as (σ & A2 & N & E').
    assert (A3 : agrees k ρ σ) by (eapply agrees_trans; eauto).
    exists σ. split; [easy|]. split; [now rewrite E'|]. intros τ T.
    assert (F : fits k τ).
    { apply M. apply (agrees_trans _ _ _ _ _ A3 T); unfold declare; destruct (meaning_for _ _); simpl; rewrite ?app_length; lia. }
    unfold declare in *. destruct (meaning_for _ _) as [m|] eqn:Em; [|now apply fits_with_variable].
    destruct T as [TV TN]. simpl in TV, TN. rewrite app_length in TV, TN. simpl in TV, TN.
    assert (X : value τ (length (variables k)) = v) by (rewrite TV, E'; [easy|lia]).
    rewrite <- TN in N by lia. cbn [explained] in N. rewrite E in N.
    apply fits_with_origin. split; [|cbn [explained]; now rewrite X]. apply fits_with_variable. split; [easy|].
    intros ? [= <-]. rewrite X. destruct A as [| | |[|] [|]| |]; try easy; injection Em as <-; cbn [denoted].
    - destruct (I eq_refl) as [n ->]. now rewrite Poly.value_atom, N.
    - destruct (B eq_refl) as [b ->]. change (Formula.natural _) with (Formula.Natural (Poly.atom (length (origins k)))).
      cbn [Formula.holds]. rewrite Poly.value_atom, N. now destruct b.
  Qed.
End Valuations.
