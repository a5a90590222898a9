(** * From the kernel's terms to contextual equivalence by name *)

From Diacritic.ByName Require Export Embedding Checker.

(** A closed normal form is an abstraction. *)
Definition observe (u : term) : option outcome := match u with Lam _ => Some Returns | _ => None end.

Module Contextual (S : Syntax).
  Include Embed S.

  Definition is_written (p : pair) : bool := is_own (fst p) && is_own (snd p).

  Section Variant.
    Variable v : variant.

    Hypothesis adequate : forall t s, similar v (embed t) (embed s) -> S.terminates t -> S.terminates s.

    Lemma approximates C t s : similar v (embed t) (embed s) -> S.terminates (S.fill C t) -> S.terminates (S.fill C s).
    Proof.
      intros H. pose proof (similar_preserved v) as HT. apply adequate.
      induction C; cbn; auto using (closed_lam HT), (closed_app HT), (closed_refl HT).
    Qed.

    Theorem instances_equivalent p ts Es :
      is_written p = true -> always laws (bisimilar v) p -> S.equivalent (read ts Es 0 (fst p)) (read ts Es 0 (snd p)).
    Proof.
      intros [Ht Hs]%andb_prop H C _ _.
      split; apply approximates; rewrite !embed_read by assumption; apply H; auto using reading_admissible.
    Qed.

    (** ** Separating contexts *)

    Definition context_for (e : separation) : S.context :=
      S.InArgument (term_of (observer e)) (Nat.iter (binders e) S.InLam S.Hole).

    Definition refutes_in (e : separation) (t s : S.term) : bool :=
      let p := S.fill (context_for e) t in
      let q := S.fill (context_for e) s in
      S.is_closed 0 p && S.is_closed 0 q && separates (next v) (certifies v) observe e (embed p) (embed q).

    Hypothesis returns : forall t body f,
      laws f -> next v (Lam body) = Normal -> star (step v) (embed t) (f (Lam body)) -> S.terminates t.
    Hypothesis ends : forall t, S.terminates t -> exists n, ends_in v n (embed t).

    Lemma replayed e t o : replay (next v) (certifies v) observe e (embed t) = Some o ->
      (o = Returns /\ S.terminates t) \/ (o = Diverges /\ ~ S.terminates t).
    Proof.
      assert (Hitself : laws (inst (reading [] []) Var Var)) by auto using reading_admissible. intros H.
      destruct (replay_sound _ _ _ (next_sound v) (certifies_sound v) _ _ _ _ H Hitself)
        as [(u & Hrun & Hnormal & Hu) | [-> Hloops]]; rewrite inst_embed in * by reflexivity.
      - left. destruct u; try easy. injection Hu as <-.
        split; [reflexivity | exact (returns _ _ _ Hitself Hnormal Hrun)].
      - right. split; [reflexivity |]. intros [n Hn]%ends. exact (diverges_endless _ _ Hloops n Hn).
    Qed.

    Theorem separated_in e t s : refutes_in e t s = true -> ~ S.equivalent t s.
    Proof.
      intros [[Ht Hs]%andb_prop (x & y & Hx%replayed & Hy%replayed & Hdiffer)%differ_spec]%andb_prop H.
      specialize (H _ Ht Hs). intuition congruence.
    Qed.
  End Variant.
End Contextual.
