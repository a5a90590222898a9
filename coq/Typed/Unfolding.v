(** * Unfolding calls and solving facts

    These are [values/unfold.rs] and [Sequent::solved], as relations: they hold wherever a limit stops the work. *)

From Diacritic.Typed Require Export Programs.

Definition equation : Type := program * program.

Section Unfolding.
  Context {D : definitions}.

  Definition is_same (env : nat -> datum) (p : equation) := exists d, means env (fst p) d /\ means env (snd p) d.

  (** Wherever [e] has a meaning, [e'] has the same. *)
  Definition keeps (env : nat -> datum) (e e' : program) := forall d, means env e d -> means env e' d.

  Lemma same_keeps env e e' : is_same env (e, e') -> keeps env e e'.
  Proof. intros (d & He & He') x Hx. now rewrite (means_once _ _ _ _ Hx He). Qed.

  Lemma keeps_apply env a b a' b' : keeps env a a' -> keeps env b b' -> keeps env (Apply a b) (Apply a' b').
  Proof. intros Ha Hb d H. inversion H; subst. eapply means_apply; eauto. Qed.

  Variable facts : list equation.

  (** [runs locals b e]: the body [b] comes to the value [e], when its locals are these values. *)
  Inductive unfolds : program -> program -> Prop :=
  | unfolds_not e : unfolds e e
  | unfolds_twice e e' e'' : unfolds e e' -> unfolds e' e'' -> unfolds e e''
  | unfolds_inside a b a' b' : unfolds a a' -> unfolds b b' -> unfolds (Apply a b) (Apply a' b')
  | unfolds_fact e e' : In (e, e') facts -> unfolds e e'
  | unfolds_call f es e :
      length es = parameters f -> runs (bind_all es (fun _ => Head unbound)) (body f) e -> unfolds (call (Function f) es) e
  with runs : (nat -> program) -> program -> program -> Prop :=
  | runs_local locals x : runs locals (Local x) (locals x)
  | runs_head locals h : runs locals (Head h) (Head h)
  | runs_apply locals a b a' b' : runs locals a a' -> runs locals b b' -> runs locals (Apply a b) (Apply a' b')
  | runs_let locals a b a' e : runs locals a a' -> runs (bind a' locals) b e -> runs locals (Let a b) e
  | runs_match locals of a branches i es b e :
      runs locals a (call (Constructor of i) es) -> nth_error branches i = Some b -> runs (bind_all es locals) b e ->
      runs locals (Match of a branches) e
  | runs_on locals b e e' : runs locals b e -> unfolds e e' -> runs locals b e'.

  Scheme unfolds_induction := Minimality for unfolds Sort Prop
    with runs_induction := Minimality for runs Sort Prop.

  (** What may be kept in the place of the facts. *)
  Inductive follows : program -> program -> Prop :=
  | follows_given e e' : In (e, e') facts -> follows e e'
  | follows_back e e' : follows e e' -> follows e' e
  | follows_unfolded e e' e'' : follows e e' -> unfolds e' e'' -> follows e e''
  | follows_field of i es es' k e e' :
      follows (call (Constructor of i) es) (call (Constructor of i) es') ->
      nth_error es k = Some e -> nth_error es' k = Some e' -> follows e e'.

  Definition clash := exists of i j es es', i <> j /\ follows (call (Constructor of i) es) (call (Constructor of j) es').

  Variable env : nat -> datum.
  Hypothesis known : Forall (is_same env) facts.

  Theorem unfolds_keeps e e' : unfolds e e' -> keeps env e e'.
  Proof.
    revert e e'. apply (unfolds_induction (keeps env)
      (fun locals b e => forall inner, (forall x, means env (locals x) (inner x)) -> forall d, means inner b d -> means env e d)).
    - easy.
    - unfold keeps. auto.
    - auto using keeps_apply.
    - intros e e' H. apply same_keeps. revert H. now apply Forall_forall.
    - intros f es e Hlength _ IH d (ds & Hds & Hd & _)%means_call; [| cbn; lia].
      rewrite (same_length _ _ _ Hds) in Hlength. inversion Hd; subst; [cbn in *; lia |].
      apply (IH (given ds)); [| assumption]. apply (bind_all_related _ _ _ Hds). intros _. now repeat constructor.
    - intros locals x inner H d Hd. now inversion Hd.
    - intros locals h inner _ d Hd. inversion Hd. now constructor.
    - intros locals a b a' b' _ IHa _ IHb inner H d Hd. inversion Hd; subst. eapply means_apply; eauto.
    - intros locals a b a' e _ IHa _ IHb inner H d Hd. inversion Hd; subst.
      eapply IHb; [| eassumption]. apply bind_related; eauto.
    - intros locals of a branches i es b e _ IHa Hb _ IHb inner H d Hd.
      inversion Hd as [| | | | ? ? ? ? j ds b' ? Ha]; subst.
      apply (IHa _ H), means_made in Ha as (ds' & Hds & [= -> <-]). replace b' with b in * by congruence.
      eapply IHb; [| eassumption]. now apply bind_all_related.
    - intros locals b e e' _ IH _ Hkeeps inner H d Hd. eauto.
  Qed.

  Theorem follows_same e e' : follows e e' -> is_same env (e, e').
  Proof.
    induction 1 as [e e' H | e e' _ (d & ? & ?) | e e' e'' _ (d & ? & ?) H%unfolds_keeps
      | of i es es' k e e' _ (d & Hd & Hd') He He'].
    - revert H. now apply Forall_forall.
    - now exists d.
    - exists d. cbn. auto.
    - apply means_made in Hd as (ds & Hds & ->), Hd' as (ds' & Hds' & [= <-]). revert k es' Hds' He He'.
      induction Hds as [| ? d]; intros [| k] es' Hds'; inversion Hds'; subst; cbn; try easy; eauto.
      intros [= <-] [= <-]. now exists d.
  Qed.

  Theorem no_clash : ~ clash.
  Proof.
    intros (of & i & j & es & es' & Hij & (d & Hd & Hd')%follows_same).
    apply means_made in Hd as (ds & _ & ->), Hd' as (ds' & _ & [=]). auto.
  Qed.
End Unfolding.
