(** * The rules for values, one lemma for each, and the derivations that they make

    This is [kernel/typed/rules.rs]. A premise is settled by [by_facts], [by_clash], [by_solving] and [by_unfolding].
    All but [by_refl] and [by_instance] hold for a goal with any frame. *)

From Diacritic.Typed Require Export Sequents Polynomials.

Definition with_facts (c : claim) (new : list equation) := Claim (sorts c) new (values c) (frame c).
Definition with_roots (c : claim) (new : list equation) (es : list program) := Claim (sorts c) new es (frame c).
Definition on_both (R : program -> program -> Prop) (p q : equation) := R (fst p) (fst q) /\ R (snd p) (snd q).

(** [new] stands at some of the places of [old]. *)
Inductive replaced (old new : program) : program -> program -> Prop :=
| replaced_not e : replaced old new e e
| replaced_here : replaced old new old new
| replaced_inside a b a' b' : replaced old new a a' -> replaced old new b b' -> replaced old new (Apply a b) (Apply a' b').

(** The variables, once there are [n] new ones before them, and those new ones. *)
Definition shifted (n x : nat) : program := Local (n + x).
Fixpoint fresh (n : nat) : list program := match n with 0 => [] | S n => Local n :: fresh n end.

Lemma Forall2_itself {A} (R : A -> A -> Prop) xs : (forall x, R x x) -> Forall2 R xs xs.
Proof. induction xs; auto. Qed.

Section Rules.
  Context {D : definitions}.

  Lemma fresh_means ds : forall env, Forall2 (means (bind_all ds env)) (fresh (length ds)) ds.
  Proof.
    induction ds as [| d ds IH]; intros env; constructor; [| apply (IH (bind d env))].
    pose proof (means_local (bind_all ds (bind d env)) (length ds + 0)) as H.
    now rewrite bind_all_beyond, Nat.add_0_r in H.
  Qed.

  Lemma changed (R : program -> program -> Prop) c new es env :
    Forall2 (on_both R) (facts c) new -> Forall2 R (values c) es -> true_at (with_roots c new es) env ->
    (Forall (is_same env) (facts c) -> forall ds, Forall2 (means env) (values c) ds -> forall e e', R e e' -> keeps env e e') ->
    true_at c env.
  Proof.
    intros Hnew Hes H HR Hfacts ds Hds. specialize (HR Hfacts _ Hds). apply H; cbn; clear H.
    - induction Hnew as [| p q ? ? [Hl%HR Hr%HR] _ IH]; inversion Hfacts as [| ? ? (d & ? & ?)]; constructor; auto.
      exists d. auto.
    - revert ds Hds. induction Hes as [| ? ? ? ? He%HR]; inversion 1; constructor; auto.
  Qed.

  Lemma refl_sound h G known e : valid h (Claim G known [e; e] very_same).
  Proof.
    intros env _ _ _ ds H. inversion H as [| ? x ? ? Hx H']. inversion H' as [| ? y ? ? Hy Hnil]. inversion Hnil.
    exists x. now rewrite (means_once _ _ _ _ Hx Hy).
  Qed.

  Lemma unfolding_sound h c es :
    Forall2 (unfolds (facts c)) (values c) es -> valid h (with_roots c (facts c) es) -> valid h c.
  Proof.
    intros Hes H env Henv Hh. apply (changed (unfolds (facts c)) c (facts c) es); auto.
    - apply Forall2_itself. split; apply unfolds_not.
    - intros Hfacts _ _. now apply unfolds_keeps.
  Qed.

  Lemma facts_sound h c new :
    Forall (fun p => follows (facts c) (fst p) (snd p)) new -> valid h (with_facts c new) -> valid h c.
  Proof.
    intros Hnew H env Henv Hh Hfacts. apply (H env Henv Hh). revert Hnew. apply Forall_impl.
    intros [e e']. now apply follows_same.
  Qed.

  Lemma clash_sound h c : clash (facts c) -> valid h c.
  Proof. intros H env _ _ Hfacts. now apply (no_clash _ _ Hfacts) in H. Qed.

  Definition solution (x : nat) (e : program) (y : nat) : program := if y =? x then e else Local y.
  Definition unlisted (x : nat) (G : nat -> sort) (y : nat) : sort := if y =? x then anything else G y.

  Lemma solving_sound h c x e : follows (facts c) (Local x) e -> is_plain c -> has_plain_bound h ->
    valid (hypothesis_at (solution x e) h) (claim_at (unlisted x (sorts c)) (solution x e) c) -> valid h c.
  Proof.
    intros Hx Hplain Hbound H env Henv Hh Hfacts.
    assert (Hgives : forall y, means env (solution x e y) (env y)).
    { intros y. unfold solution. destruct (Nat.eqb_spec y x) as [-> |]; [| constructor].
      apply (same_keeps _ (Local x)); [now apply (follows_same _ _ Hfacts) | constructor]. }
    eapply (true_moved _ _ _ Hgives); [exact Hplain | | exact Hfacts]. apply H; [| now apply (assumes_moved env)].
    intros y. cbn. unfold unlisted. destruct (y =? x); [now constructor | apply Henv].
  Qed.

  (** The goal, where [e] was made by constructor [i] from new variables of the sorts [As]. *)
  Definition case (c : claim) (e : program) (of i : nat) (As : list sort) : claim :=
    let moved := claim_at (bind_all As (sorts c)) (shifted (length As)) c in
    with_facts moved ((substituted (shifted (length As)) e, call (Constructor of i) (fresh (length As))) :: facts moved).

  Lemma cases_sound h c e of arguments :
    is_typed (sorts c) e (Declared of arguments) -> is_symbolic e = true -> is_plain c -> has_plain_bound h ->
    (forall i fields, nth_error (constructors of) i = Some fields ->
       let As := map (field_sort arguments) fields in
       suit (Constructor of i) As /\ valid (hypothesis_at (shifted (length As)) h) (case c e of i As)) ->
    valid h c.
  Proof.
    intros Htyped He Hplain Hbound H env Henv Hh. destruct (Htyped _ Henv) as (d & Hd & Hof).
    inversion Hof as [| ? ? i fields ds Hi Hds]; subst. destruct (H _ _ Hi) as [Hsuit Hcase].
    pose proof (fields_counted _ _ _ _ _ Hi Hds) as Hcount. set (As := map _ fields) in *. clearbody As.
    assert (Hgives : forall x, means (bind_all ds env) (shifted (length As) x) (env x)).
    { intros x. rewrite (same_length _ _ _ Hds), <- (bind_all_beyond ds env x). constructor. }
    apply (true_moved _ _ _ Hgives (sorts c)); [exact Hplain |]. intros Hfacts. apply Hcase.
    - exact (bind_all_related _ _ _ Hds _ _ Henv).
    - now apply (assumes_moved env).
    - constructor; [| exact Hfacts]. eexists. split; [now apply (moved _ _ _ Hgives _ _ He Hd) |].
      cbn [snd]. rewrite (same_length _ _ _ Hds). pose proof (fresh_means ds env) as Hfresh.
      apply means_call; [rewrite (same_length _ _ _ Hfresh); lia |]. exists ds. repeat split; [exact Hfresh | |].
      + apply yields_itself. unfold rests. lia.
      + now apply (suited_all _ As).
  Qed.

  (** The hypothesis speaks of other instances than the one at hand, so the goal must have a meaning in all of them. *)
  Lemma induction_sound h c order : is_meaningful c -> valid (Some (Assuming c order (map (map Local) order))) c -> valid h c.
  Proof.
    intros Hc H env Henv _. remember (measure order env) as m eqn:Hm. revert env Henv Hm.
    induction (precedes_ends m) as [m _ IH]. intros env Henv ->. apply (H _ Henv).
    split; [exact Hc |]. split; [eauto |]. exists (map (map env) order). split; [| eauto]. cbn. clear.
    induction order as [| xs]; constructor; [| assumption]. induction xs; repeat constructor; assumption.
  Qed.

  Lemma arith_sound h c new es :
    Forall2 (on_both (agrees (roots c))) (facts c) new -> Forall2 (agrees (roots c)) (values c) es ->
    valid h (with_roots c new es) -> valid h c.
  Proof.
    intros Hnew Hes H env Henv Hh. apply (changed _ _ _ _ _ Hnew Hes); [now apply H |].
    intros Hfacts ds Hds e e' He. apply same_keeps. revert He. apply agrees_same.
    intros r [(d & _ & ?)%(each_means _ _ _ _ Hds) | (p & Hp & Hr)%in_flat_map]%in_app_or; [eauto |].
    rewrite Forall_forall in Hfacts. destruct (Hfacts _ Hp) as (d & ? & ?). destruct Hr as [<- | [<- | []]]; eauto.
  Qed.

  Variable laws : claim -> Prop.

  (** [p] is an instance of an equation, either way round, whose conditions are [shown]. *)
  Inductive cited (shown : option hypothesis -> claim -> Prop) (h : option hypothesis) (c : claim) (p : equation) : Prop :=
  | citation found l a b :
      may_use laws (sorts c) found h l -> frame l = very_same -> values l = [a; b] ->
      p = on_fact (substituted found) (a, b) \/ p = on_fact (substituted found) (b, a) ->
      (forall q, In q (facts l) -> shown h (owed c (on_fact (substituted found) q))) -> cited shown h c p.

  Hypothesis laws_hold : forall l, laws l -> valid None l /\ is_meaningful l.

  Lemma cited_same h c p env :
    cited valid h c p -> all_of (sorts c) env -> assumes h env -> Forall (is_same env) (facts c) -> is_same env p.
  Proof.
    intros [found l a b Huse Hframe Hvalues Hp Hconditions] Henv Hh Hfacts.
    destruct (law_instance _ laws_hold _ _ _ _ _ Huse Hconditions Henv Hh Hfacts) as (ds & Hds & H).
    rewrite Hframe in H. destruct H as [d ->]. rewrite Hvalues in Hds.
    inversion Hds as [| ? ? ? ? ? Hb]. inversion Hb. exists d. now destruct Hp as [-> | ->].
  Qed.

  Lemma rewrite_sound h c a b old new es : cited valid h c (a, b) -> unfolds (facts c) a old ->
    Forall2 (on_both (replaced old b)) (facts c) new -> Forall2 (replaced old b) (values c) es ->
    valid h (with_roots c new es) -> valid h c.
  Proof.
    intros Hcited Hold Hnew Hes H env Henv Hh. apply (changed _ _ _ _ _ Hnew Hes); [now apply H |].
    intros Hfacts _ _. destruct (cited_same _ _ _ _ Hcited Henv Hh Hfacts) as (d & Ha & Hb).
    apply (unfolds_keeps _ _ Hfacts _ _ Hold) in Ha.
    induction 1; [easy | apply same_keeps; now exists d | now apply keeps_apply].
  Qed.

  Lemma noting_sound h c p : cited valid h c p -> valid h (with_facts c (p :: facts c)) -> valid h c.
  Proof. intros Hcited H env Henv Hh Hfacts. apply (H _ Henv Hh). constructor; eauto using cited_same. Qed.

  Lemma instance_sound h c p : cited valid h c p -> valid h (owed c p).
  Proof.
    intros Hcited env Henv Hh Hfacts ds Hds. destruct (cited_same _ _ _ _ Hcited Henv Hh Hfacts) as (d & ? & ?).
    exists d. apply (all_mean_once _ _ _ _ Hds). cbn. auto.
  Qed.

  (** One rule, from premises that are [shown]. *)
  Inductive concluded (shown : option hypothesis -> claim -> Prop) (h : option hypothesis) : claim -> Prop :=
  | by_refl G known e : concluded shown h (Claim G known [e; e] very_same)
  | by_unfolding c es :
      Forall2 (unfolds (facts c)) (values c) es -> shown h (with_roots c (facts c) es) -> concluded shown h c
  | by_facts c new :
      Forall (fun p => follows (facts c) (fst p) (snd p)) new -> shown h (with_facts c new) -> concluded shown h c
  | by_clash c : clash (facts c) -> concluded shown h c
  | by_solving c x e :
      follows (facts c) (Local x) e -> is_plain c -> has_plain_bound h ->
      shown (hypothesis_at (solution x e) h) (claim_at (unlisted x (sorts c)) (solution x e) c) -> concluded shown h c
  | by_cases c e of arguments :
      is_typed (sorts c) e (Declared of arguments) -> is_symbolic e = true -> is_plain c -> has_plain_bound h ->
      (forall i fields, nth_error (constructors of) i = Some fields ->
         let As := map (field_sort arguments) fields in
         suit (Constructor of i) As /\ shown (hypothesis_at (shifted (length As)) h) (case c e of i As)) ->
      concluded shown h c
  | by_induction c order :
      is_meaningful c -> shown (Some (Assuming c order (map (map Local) order))) c -> concluded shown h c
  | by_arith c new es :
      Forall2 (on_both (agrees (roots c))) (facts c) new -> Forall2 (agrees (roots c)) (values c) es ->
      shown h (with_roots c new es) -> concluded shown h c
  | by_rewrite c a b old new es :
      cited shown h c (a, b) -> unfolds (facts c) a old ->
      Forall2 (on_both (replaced old b)) (facts c) new -> Forall2 (replaced old b) (values c) es ->
      shown h (with_roots c new es) -> concluded shown h c
  | by_noting c p : cited shown h c p -> shown h (with_facts c (p :: facts c)) -> concluded shown h c
  | by_instance c p : cited shown h c p -> concluded shown h (owed c p).

  Theorem concluded_sound h c : concluded valid h c -> valid h c.
  Proof.
    destruct 1; [apply refl_sound | eapply unfolding_sound | eapply facts_sound | apply clash_sound | eapply solving_sound
      | eapply cases_sound | eapply induction_sound | eapply arith_sound | eapply rewrite_sound | eapply noting_sound
      | apply instance_sound]; eassumption.
  Qed.

  (** The goal has a derivation: it is in every set that the rules do not lead out of. *)
  Definition derivable (h : option hypothesis) (c : claim) :=
    forall shown, (forall h c, concluded shown h c -> shown h c) -> shown h c : Prop.

  (** In every instance that meets its facts, both sides of a derived equation come to the very same tree. *)
  Theorem equation_sound G known a b : let c := Claim G known [a; b] very_same in
    derivable None c -> is_meaningful c -> forall env, all_of G env -> Forall (is_same env) known -> is_same env (a, b).
  Proof.
    intros c H [_ Htyped] env Henv Hfacts.
    destruct (Htyped a) as [A HA], (Htyped b) as [B HB]; cbn; auto.
    destruct (HA _ Henv) as (x & Hx & _), (HB _ Henv) as (y & Hy & _).
    destruct (H valid concluded_sound env Henv I Hfacts [x; y]) as [d [= -> ->]]; [cbn; auto | now exists d].
  Qed.
End Rules.
