(** * Goals with types, and what it is for one to hold

    These are [values/sequent.rs] and [kernel/typed/laws.rs]. A goal with type variables is the family of its instances. *)

From Diacritic.Typed Require Export Totality Sizes Unfolding.

(** For all values of the [sorts] that meet the [facts], the [values] are as the [frame] wants. *)
Record claim := Claim { sorts : nat -> sort; facts : list equation; values : list program; frame : list datum -> Prop }.

(** The frame of an equation. *)
Definition very_same (ds : list datum) := exists d, ds = [d; d].

(** The [law], at all that is smaller than the [bound]. *)
Record hypothesis := Assuming { law : claim; order : list (list nat); bound : list (list program) }.

Definition roots (c : claim) : list program := values c ++ flat_map (fun p => [fst p; snd p]) (facts c).
Definition is_plain (c : claim) := forall e, In e (roots c) -> is_symbolic e = true.
Definition on_fact (change : program -> program) (p : equation) : equation := (change (fst p), change (snd p)).

Lemma value_root c e : In e (values c) -> In e (roots c).
Proof. intros H. apply in_or_app. now left. Qed.

Lemma fact_root c p : In p (facts c) -> In (fst p) (roots c) /\ In (snd p) (roots c).
Proof. intros H. split; apply in_or_app; right; apply in_flat_map; exists p; cbn; auto. Qed.

Lemma Forall2_changed {A B} (R S : A -> B -> Prop) change xs ys :
  (forall x y, In x xs -> R x y -> S (change x) y) -> Forall2 R xs ys -> Forall2 S (map change xs) ys.
Proof. intros H. induction 1; cbn in *; constructor; auto. Qed.

Lemma finite_choice {A} (P : nat -> A -> Prop) n a :
  (forall x, exists d, P x d) -> (forall x, n <= x -> P x a) -> exists env, forall x, P x (env x).
Proof.
  revert P. induction n as [| n IH]; intros P H Hrest; [exists (fun _ => a); auto with arith |].
  destruct (H 0) as [d Hd], (IH (fun x => P (S x))) as [env Henv]; auto with arith.
  exists (bind d env). intros [| x]; cbn; auto.
Qed.

Section Sequents.
  Context {D : definitions}.

  (** [typed_means] gives this for every value that has a type. *)
  Definition is_typed (G : nat -> sort) (e : program) (T : sort) :=
    forall env, all_of G env -> exists d, means env e d /\ is_of T d.

  Definition is_meaningful (c : claim) := is_plain c /\ forall e, In e (roots c) -> exists T, is_typed (sorts c) e T.

  (** Rewriting can leave a value with no type, so a goal speaks only of instances in which its values have a meaning. *)
  Definition true_at (c : claim) (env : nat -> datum) :=
    Forall (is_same env) (facts c) -> forall ds, Forall2 (means env) (values c) ds -> frame c ds.

  Definition measure (order : list (list nat)) (env : nat -> datum) : list nat := map sizes (map (map env) order).

  Definition assumes (h : option hypothesis) (env : nat -> datum) : Prop :=
    match h with
    | None => True
    | Some h => is_meaningful (law h) /\ (exists some, all_of (sorts (law h)) some) /\
        exists bounds, Forall2 (Forall2 (means env)) (bound h) bounds /\
        forall smaller, all_of (sorts (law h)) smaller -> precedes (measure (order h) smaller) (map sizes bounds) ->
          true_at (law h) smaller
    end.

  Definition valid (h : option hypothesis) (c : claim) := forall env, all_of (sorts c) env -> assumes h env -> true_at c env.

  (** ** Changing the variables *)

  Definition claim_at (G : nat -> sort) (found : nat -> program) (c : claim) : claim :=
    Claim G (map (on_fact (substituted found)) (facts c)) (map (substituted found) (values c)) (frame c).

  Definition hypothesis_at (found : nat -> program) : option hypothesis -> option hypothesis :=
    option_map (fun h => Assuming (law h) (order h) (map (map (substituted found)) (bound h))).

  Definition has_plain_bound (h : option hypothesis) : Prop :=
    match h with Some h => forall es e, In es (bound h) -> In e es -> is_symbolic e = true | None => True end.

  Section Change.
    Variables (env env' : nat -> datum) (found : nat -> program).
    Hypothesis gives : forall x, means env' (found x) (env x).

    Lemma moved e d : is_symbolic e = true -> means env e d -> means env' (substituted found e) d.
    Proof. intros He. now apply means_substituted. Qed.

    Lemma assumes_moved h : has_plain_bound h -> assumes h env -> assumes (hypothesis_at found h) env'.
    Proof.
      destruct h as [h |]; [| easy]. cbn. intros Hplain (? & ? & bounds & Hbounds & ?).
      split; [| split]; auto. exists bounds. split; [| assumption]. revert Hbounds. apply Forall2_changed.
      intros es ds Hes. apply Forall2_changed. eauto using moved.
    Qed.

    Lemma true_moved G c : is_plain c -> true_at (claim_at G found c) env' -> true_at c env.
    Proof.
      intros Hplain H Hfacts ds Hds. apply H.
      - apply Forall_map. rewrite Forall_forall in *. intros p Hp.
        destruct (fact_root _ _ Hp), (Hfacts _ Hp) as (d & ? & ?). exists d. cbn. auto using moved.
      - revert Hds. apply Forall2_changed. auto using moved, value_root.
    Qed.
  End Change.

  (** ** Using a law *)

  Definition owed (c : claim) (p : equation) : claim := Claim (sorts c) (facts c) [fst p; snd p] very_same.

  Definition is_used (l : claim) (order : list (list nat)) (x : nat) :=
    (exists e, In e (roots l) /\ mentions x e) \/ In x (concat order).

  (** Each variable that the law uses is given a value of its type. Any other has a type that is not empty. *)
  Definition supplies (G : nat -> sort) (found : nat -> program) (l : claim) order (is_inhabited : sort -> Prop) :=
    (forall x, is_typed G (found x) (sorts l x) \/ ~ is_used l order x /\ is_inhabited (sorts l x)) /\
    exists n, forall x, n <= x -> sorts l x = anything /\ ~ is_used l order x.

  Lemma supplied G found l order is_inhabited env :
    supplies G found l order is_inhabited -> all_of G env ->
    (forall x, is_inhabited (sorts l x) -> exists d, is_of (sorts l x) d) ->
    exists inner, all_of (sorts l) inner /\ forall x, is_used l order x -> means env (found x) (inner x).
  Proof.
    intros [H [n Hn]] Henv Hinhabited.
    destruct (finite_choice (fun x d => is_of (sorts l x) d /\ (is_used l order x -> means env (found x) d)) n (env 0))
      as [inner Hinner].
    - intros x. destruct (H x) as [Hx | [? [d ?]%Hinhabited]]; [destruct (Hx _ Henv) as (d & ? & ?) |]; now exists d.
    - intros x [-> ?]%Hn. split; [now constructor | easy].
    - exists inner. split; intros x; apply Hinner.
  Qed.

  Variable laws : claim -> Prop.
  Hypothesis laws_hold : forall l, laws l -> valid None l /\ is_meaningful l.

  (** [Law::conditions] accepts this use of an earlier claim, or of the hypothesis. *)
  Inductive may_use (G : nat -> sort) (found : nat -> program) : option hypothesis -> claim -> Prop :=
  | use_proved h l : laws l -> supplies G found l [] (fun T => exists d, is_of T d) -> may_use G found h l
  | use_assumed h :
      supplies G found (law h) (order h) (fun _ => True) -> is_smaller (map (map found) (order h)) (bound h) ->
      may_use G found (Some h) (law h).

  Lemma used G found h l env : may_use G found h l -> all_of G env -> assumes h env ->
    is_meaningful l /\ exists inner, all_of (sorts l) inner /\ true_at l inner /\
      forall e x, In e (roots l) -> mentions x e -> means env (found x) (inner x).
  Proof.
    intros [h' l' [Hvalid ?]%laws_hold Hsupplies | h' Hsupplies Hsmaller] Henv.
    - intros _. split; [assumption |]. destruct (supplied _ _ _ _ _ _ Hsupplies Henv) as (inner & ? & Hinner); [easy |].
      exists inner. repeat split; [assumption | now apply Hvalid |]. intros e x ? ?. apply Hinner. left. eauto.
    - intros (? & [some Hsome] & bounds & Hbounds & Hlaw). split; [assumption |].
      destruct (supplied _ _ _ _ _ _ Hsupplies Henv) as (inner & ? & Hinner); [eauto |].
      exists inner. repeat split; [assumption | | intros e x ? ?; apply Hinner; left; eauto].
      apply Hlaw; [assumption |]. apply (is_smaller_sound env _ _ Hsmaller); [| exact Hbounds].
      assert (Hall : Forall (fun x => means env (found x) (inner x)) (concat (order h'))).
      { apply Forall_forall. intros x Hx. apply Hinner. now right. }
      apply Forall_concat in Hall. clear - Hall. induction Hall as [| xs ? Hxs]; constructor; [| assumption].
      induction Hxs; now constructor.
  Qed.

  (** The law's values, at [found], have a meaning that its frame accepts. *)
  Theorem law_instance h c found l env :
    may_use (sorts c) found h l -> (forall p, In p (facts l) -> valid h (owed c (on_fact (substituted found) p))) ->
    all_of (sorts c) env -> assumes h env -> Forall (is_same env) (facts c) ->
    exists ds, Forall2 (means env) (map (substituted found) (values l)) ds /\ frame l ds.
  Proof.
    intros Huse Hconditions Henv Hh Hfacts.
    destruct (used _ _ _ _ _ Huse Henv Hh) as ([Hplain Htyped] & inner & Hinner & Htrue & Hfound).
    assert (Hroot : forall e, In e (roots l) -> exists d, means inner e d /\ means env (substituted found e) d).
    { intros e He. destruct (Htyped _ He) as [T HT]. destruct (HT _ Hinner) as (d & Hd & _).
      exists d. split; [exact Hd |]. apply (means_substituted env inner); eauto. }
    assert (Hvalues : exists ds, Forall2 (means inner) (values l) ds /\ Forall2 (means env) (map (substituted found) (values l)) ds).
    { generalize (value_root l). induction (values l) as [| e es IH]; intros Hin; [exists []; now split; constructor |].
      destruct (Hroot e) as (d & ? & ?), IH as (ds & ? & ?); cbn in *; auto. exists (d :: ds). auto. }
    destruct Hvalues as (ds & Hds & ?). exists ds. split; [assumption |]. apply Htrue; [| exact Hds].
    apply Forall_forall. intros p Hp. destruct (fact_root _ _ Hp) as [(x & ? & ?)%Hroot (y & ? & ?)%Hroot].
    destruct (Hconditions _ Hp env Henv Hh Hfacts [x; y]) as [d [= -> ->]]; [cbn; auto | now exists d].
  Qed.
End Sequents.
