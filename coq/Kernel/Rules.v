(** * The techniques that calculi share, read from conclusion to premises

    Each comes with a lemma: if a relation is closed under the rule, the premises give the conclusion. *)

From Diacritic.Kernel Require Export Laws Divergence.

Definition premises_of := pair -> option (list pair).

Definition justified (instances : family) (Q : rel term) (rule : premises_of) :=
  forall goal ps, rule goal = Some ps -> Forall (always instances Q) ps -> always instances Q goal.

Definition refl_rule : premises_of := fun goal => if same (fst goal) (snd goal) then Some [] else None.

Lemma refl_justified instances (Q : rel term) : (forall t, Q t t) -> justified instances Q refl_rule.
Proof.
  intros HQ [t s] ps. unfold refl_rule. cbn. destruct (same t s) eqn:E; [| easy].
  rewrite (same_eq _ _ E). intros _ _ f _. apply HQ.
Qed.

Definition diverge_rule (certifies : certificate -> term -> bool) (c d : certificate) : premises_of :=
  fun goal => if certifies c (fst goal) && certifies d (snd goal) then Some [] else None.

Lemma diverge_justified (instances : family) (Q step : rel term) certifies c d :
  (forall c u f, certifies c u = true -> instances f -> diverges step (f u)) ->
  (forall t s, diverges step t -> diverges step s -> Q t s) ->
  justified instances Q (diverge_rule certifies c d).
Proof.
  intros Hsound HQ goal ps. unfold diverge_rule. destruct (_ && _) eqn:E; [| easy].
  apply andb_prop in E as []. intros _ _ f Hf. eauto.
Qed.

Definition red_rule (next : term -> next_move) (m n : N) : premises_of := fun goal =>
  match advance next (N.to_nat m) (fst goal), advance next (N.to_nat n) (snd goal) with
  | Some t, Some s => Some [(t, s)]
  | _, _ => None
  end.

Lemma red_justified instances (Q step : rel term) next m n :
  (forall t u, next t = Steps u -> always instances step (t, u)) ->
  (forall t t' s s', star step t t' -> star step s s' -> Q t' s' -> Q t s) ->
  justified instances Q (red_rule next m n).
Proof.
  intros Hnext HQ goal ps. unfold red_rule.
  destruct (advance next (N.to_nat m) (fst goal)) eqn:Et, (advance next (N.to_nat n) (snd goal)) eqn:Es; try easy.
  intros [= <-] H%Forall_inv f Hf.
  exact (HQ _ _ _ _ (advance_sound Hnext _ _ _ Et f Hf) (advance_sound Hnext _ _ _ Es f Hf) (H f Hf)).
Qed.

Definition lam_rule : premises_of := fun goal =>
  match goal with (Lam t, Lam s) => Some [(t, s)] | _ => None end.

Lemma lam_justified st (Q : rel term) : (forall t s, Q t s -> Q (Lam t) (Lam s)) -> justified (instances st) Q lam_rule.
Proof.
  intros HQ [[] []] ps; try easy. intros [= <-] H%Forall_inv f []. apply HQ. now apply (always_under st Q _ _ _ _ H).
Qed.

Definition app_rule : premises_of := fun goal =>
  match goal with (App t s, App t' s') => Some [(t, t'); (s, s')] | _ => None end.

Lemma app_justified st (Q : rel term) :
  (forall t t' s s', Q t t' -> Q s s' -> Q (App t s) (App t' s')) -> justified (instances st) Q app_rule.
Proof.
  intros HQ [[] []] ps; try easy. intros [= <-] [H1 H2%Forall_inv]%Forall_cons_iff f Hf.
  specialize (H1 f Hf). specialize (H2 f Hf). destruct Hf. now apply HQ.
Qed.

(** [test] makes the value test: [applied] with eta, and otherwise the identity. *)
Definition subst_rule (st : strategy) (test : term -> term) (ps qs : list position) : premises_of := fun goal =>
  match taken_out ps qs goal with
  | Some (v, w) =>
      let t := generalise ps (fst goal) in
      let s := generalise qs (snd goal) in
      if substitutes st v && substitutes st w && same_pair goal (open t v, open s w)
      then Some [(t, s); (test v, test w)] else None
  | None => None
  end.

Lemma subst_rule_spec st test ps qs goal premises : subst_rule st test ps qs goal = Some premises ->
  exists t s v w, taken_out ps qs goal = Some (v, w) /\ substitutes st v = true /\ substitutes st w = true
    /\ goal = (open t v, open s w) /\ premises = [(t, s); (test v, test w)].
Proof.
  unfold subst_rule. destruct (taken_out ps qs goal) as [[v w] |]; [| easy].
  destruct (_ && _) eqn:E; [intros [= <-] | easy].
  apply andb_prop in E as [[]%andb_prop E%same_pair_eq]. eauto 10.
Qed.

Lemma subst_justified st (Q : rel term) test ps qs :
  (forall v w, always (instances st) Q (test v, test w) -> always (instances st) (tested test Q) (v, w)) ->
  (forall t s v w, substitutes st v = true -> substitutes st w = true -> Q t s -> tested test Q v w ->
     Q (open t v) (open s w)) ->
  justified (instances st) Q (subst_rule st test ps qs).
Proof.
  intros Htest HQ goal premises (t & s & v & w & _ & Hv & Hw & -> & ->)%subst_rule_spec.
  intros [H1 H2%Forall_inv%Htest]%Forall_cons_iff f Hf. specialize (H2 f Hf). destruct Hf. cbn [fst snd] in *.
  rewrite !inst_open. apply HQ; auto using substitutes_inst.
Qed.

(** [E[t] ~ E'[s]] from [t ~ s] and [E[x] ~ E'[x]], for pure contexts. *)
Definition pure_context_rule (p q : position) : premises_of := fun goal =>
  match hole (is_pure_pattern ByValue) p (fst goal), hole (is_pure_pattern ByValue) q (snd goal) with
  | Some (E, t), Some (E', s) => Some [(t, s); (plugged E, plugged E')]
  | _, _ => None
  end.

Lemma pure_context_justified (Q : rel term) p q :
  (forall E E' t s, pure ByValue E -> pure ByValue E' ->
     Q t s -> Q (plugged E) (plugged E') -> Q (plug E t) (plug E' s)) ->
  justified (instances ByValue) Q (pure_context_rule p q).
Proof.
  intros HQ [a b] ps. unfold pure_context_rule. cbn [fst snd].
  destruct (hole (is_pure_pattern ByValue) p a) as [[E t] |] eqn:Ha,
    (hole (is_pure_pattern ByValue) q b) as [[E' s] |] eqn:Hb; try easy.
  apply hole_spec in Ha as [-> HE], Hb as [-> HE'].
  intros [= <-] [H1 H2%Forall_inv]%Forall_cons_iff f Hf. specialize (H1 f Hf). destruct Hf. cbn [fst snd] in *.
  rewrite !inst_plug. apply HQ; auto using pure_inst. now apply (always_plugged ByValue).
Qed.
