(** * From similarity of programs to contextual equivalence of terms, and its refutation *)

From Diacritic.Callcc Require Export Embedding Similarity Evaluation.

Lemma similar_at_top t s : on_terms similar t s -> similar (Abort None t) (Abort None s).
Proof.
  intros H. apply (closed_ectx similar_preserved t s (None, []) (None, []) H).
  apply (on_contexts_refl similar_strongly). constructor.
Qed.

Lemma similar_fill C t s :
  on_terms similar (embed t) (embed s) -> on_terms similar (embed (S.fill C t)) (embed (S.fill C s)).
Proof.
  assert (Hrefl : forall u, on_terms similar u u) by (intros u d; apply (closed_refl similar_strongly)).
  intros H. induction C as [| C IH | C IH u | u C IH | C IH]; cbn.
  - exact H.
  - now apply (closed_lam similar_strongly).
  - now apply (closed_app similar_preserved).
  - now apply (closed_app similar_preserved).
  - now apply (closed_abort similar_strongly), similar_at_top.
Qed.

Lemma approximates C t s :
  on_terms similar (embed t) (embed s) -> S.terminates (S.fill C t) -> S.terminates (S.fill C s).
Proof.
  intros H%(similar_fill C)%similar_at_top (v & Hrun & Hv)%embed_terminates.
  apply embed_terminates. exact (similar_adequate _ _ _ H Hrun Hv).
Qed.

(** Every instance of the law passes the term test, even with program contexts for its context variables. *)
Definition is_law (t s : term) := forall theta gamma sigma, sorted theta -> values gamma -> values sigma ->
  on_terms similar (inst theta gamma sigma t) (inst theta gamma sigma s).

Lemma programs_law p q : is_program p = true -> is_program q = true -> surely similar (p, q) -> is_law p q.
Proof.
  destruct p as [| | | | | | c t | | | |], q as [| | | | | | d s | | | |]; try easy.
  intros _ _ H theta gamma sigma Htheta Hgamma Hsigma.
  apply (closed_abort similar_strongly); [now destruct c | now destruct d |].
  now apply (surely_substituted similar_preserved _ _ _ _ H).
Qed.

Lemma terms_law c t s : is_fresh c t s = true -> surely similar (Abort (Some c) t, Abort (Some c) s) -> is_law t s.
Proof.
  intros Hfresh H theta gamma sigma [Htheta Hprograms] Hgamma Hsigma d.
  apply (surely_substituted similar_preserved _ (with_programs theta (update (programs theta) c (named d))) gamma sigma)
    in H; try assumption.
  - cbn [fst snd] in H. now rewrite (inst_fresh _ _ _ _ _ t s), (inst_fresh _ _ _ _ _ s t) in H
      by now rewrite ?(is_fresh_sym c s t).
  - split; [exact Htheta |]. intros e. cbn. unfold update. now destruct (c =? e).
Qed.

Theorem law_equivalent t s ts Es :
  is_own t = true -> is_own s = true -> is_law t s -> is_law s t ->
  Forall S.pure Es -> S.equivalent (read ts Es 0 t) (read ts Es 0 s).
Proof.
  intros Ht Hs Hts Hst HEs%(reading_sorted ts) C _ _.
  split; apply approximates; rewrite !embed_read by assumption; auto.
Qed.

(** ** Separating contexts *)

Definition context_for (e : separation) : S.context :=
  S.InArgument (term_of (observer e)) (Nat.iter (binders e) S.InLam S.Hole).

Definition observe (p : term) : option outcome := match p with Abort None v => observe_value v | _ => None end.

Definition refutes (e : separation) (t s : S.term) : bool :=
  let p := S.fill (context_for e) t in
  let q := S.fill (context_for e) s in
  S.is_closed 0 p && S.is_closed 0 q && separates next certifies observe e (bare p) (bare q).

Lemma replayed e t o : replay next certifies observe e (bare t) = Some o ->
  (o = Returns /\ S.terminates t) \/ (o = Diverges /\ ~ S.terminates t).
Proof.
  set (theta := with_programs (reading [] []) named).
  assert (Hitself : program_instances (inst theta Var Var)).
  { constructor; auto; [apply (reading_sorted [] []); constructor | intros c; now exists c]. }
  intros H. rewrite embed_terminates.
  destruct (replay_sound _ _ _ next_sound certifies_sound _ _ _ _ H Hitself) as [(q & Hrun & _ & Hq) | [-> Hloops]].
  - left. rewrite inst_bare in Hrun. destruct q as [| | | | | | [|] v | | | |]; try easy.
    cbn in Hq. unfold observe_value in Hq. destruct (is_value v) eqn:Hv; [injection Hq as <- | easy].
    split; [reflexivity |]. eexists. split; [exact Hrun | now apply value_inst].
  - right. rewrite inst_bare in Hloops. split; [reflexivity |]. intros (v & Hrun & Hv%(value_normal None)).
    exact (diverges_not_normal _ step_deterministic _ _ Hloops Hrun Hv).
Qed.

Theorem separated e t s : refutes e t s = true -> ~ S.equivalent t s.
Proof.
  intros [[Ht Hs]%andb_prop (x & y & Hx%replayed & Hy%replayed & Hdiffer)%differ_spec]%andb_prop H.
  specialize (H _ Ht Hs). intuition congruence.
Qed.
