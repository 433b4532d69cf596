;;; eglot-test.el --- The server and the package, in real Emacs  -*- lexical-binding: t; -*-

(require 'browse-url)
(require 'ert)
(require 'grammar-lsp)

(setq grammar-lsp-program (getenv "GRAMMAR_LSP")
      eglot-sync-connect t
      eglot-confirm-server-initiated-edits nil
      make-backup-files nil)

(defconst test-grammars (expand-file-name "tests/editors/grammars/"))

(defun test-await (condition)
  "Return the value of CONDITION once it has one."
  (let ((deadline (+ (float-time) 60)) value)
    (while (not (setq value (funcall condition)))
      (should (< (float-time) deadline))
      (accept-process-output nil 0.05))
    value))

(defmacro test-with (name &rest body)
  "Run BODY in a copy of the grammar NAME, once Eglot manages it."
  (declare (indent 1))
  `(let ((file (expand-file-name ,name (make-temp-file (expand-file-name "emacs" (getenv "SCRATCH")) t))))
     (copy-file (expand-file-name ,name test-grammars) file)
     (find-file file)
     ;; `eglot-ensure' waits for the end of a command.
     (run-hooks 'post-command-hook)
     (let ((server (test-await #'eglot-current-server))
           (buffer (current-buffer)))
       (unwind-protect (progn ,@body)
         (with-current-buffer buffer (set-buffer-modified-p nil))
         (eglot-shutdown server)
         (kill-buffer buffer)))))

(defun test-await-conflicts (count)
  "Return the messages of Flymake's conflicts, once they are COUNT."
  (eglot--signal-textDocument/didChange)
  (car (test-await
        (lambda ()
          (flymake-start)
          (let ((messages (seq-filter (lambda (text) (string-search "-reduce]" text))
                                      (mapcar #'flymake-diagnostic-text (flymake-diagnostics)))))
            (and (= (length messages) count) (list messages)))))))

(defun test-go-to (text)
  (goto-char (point-min))
  (search-forward text)
  (goto-char (match-beginning 0)))

(defun test-run-action (title)
  "Choose the code action at point whose title holds TITLE, as a user would."
  (cl-letf (((symbol-function 'completing-read)
             (lambda (_prompt choices &rest _)
               (or (seq-find (lambda (choice) (string-search title choice)) (all-completions "" choices))
                   (ert-fail (list "no such action among" (all-completions "" choices)))))))
    (let ((last-nonmenu-event ?x))
      (call-interactively #'eglot-code-actions))))

(ert-deftest a-conflict-names-its-rival-and-clears-when-precedence-is-typed ()
  (test-with "sums.y"
    (should (string-search "Line 11: `expr → expr '+' expr` shifts '+'" (car (test-await-conflicts 1))))
    (test-go-to "%%")
    (insert "%left '+'\n")
    (test-await-conflicts 0)))

(ert-deftest a-quick-fix-removes-the-conflict ()
  (test-with "sums.y"
    (test-await-conflicts 1)
    (test-go-to "'+' expr")
    (test-run-action "to the left")
    (should (string-search "%left '+'" (buffer-string)))
    (test-await-conflicts 0)))

(ert-deftest eldoc-shows-first-and-follow ()
  (test-with "sums.y"
    (test-go-to "expr '\\n'")
    (let (shown)
      (set-window-buffer nil (current-buffer))
      (eglot-hover-eldoc-function (lambda (text &rest _) (setq shown text)))
      (should (string-match-p "FIRST.*NUMBER" (test-await (lambda () shown)))))))

(ert-deftest xref-jumps-to-the-rule ()
  (test-with "sums.y"
    (test-go-to "expr '\\n'")
    (xref-find-definitions "expr")
    (should (= (line-number-at-pos) 10))))

(ert-deftest a-token-is-completed ()
  (test-with "sums.y"
    (test-go-to "')'")
    (insert " ")
    (backward-char)
    (insert "NUMB")
    (completion-at-point)
    (should (string-search "'(' expr NUMBER ')'" (buffer-string)))))

(ert-deftest a-rule-is-renamed ()
  (test-with "sums.y"
    (test-go-to "expr '\\n'")
    (eglot-rename "sum")
    (should (string-search "sum '+' sum" (buffer-string)))
    (should-not (string-search "expr" (buffer-string)))))

(ert-deftest settings-reach-the-server ()
  (let ((old (default-value 'eglot-workspace-configuration)))
    (setq-default eglot-workspace-configuration '(:grammarLsp (:allow ["shift-reduce"])))
    (unwind-protect
        (test-with "sums.y"
          (test-go-to "%%")
          (insert "%token SPARE\n")
          (test-await (lambda () (test-await-conflicts 0) (flymake-diagnostics)))
          (should (= (length (flymake-diagnostics)) 1)))
      (setq-default eglot-workspace-configuration old))))

(ert-deftest a-code-action-opens-the-table ()
  (test-with "sums.y"
    (test-run-action "ACTION")
    (let ((view (test-await (lambda () (get-buffer "sums.y.table.txt")))))
      (should (string-search "11 states" (with-current-buffer view (buffer-string)))))))

(ert-deftest a-code-action-opens-the-explorer ()
  (test-with "textbook.bnf"
    (let* (page
           (browse-url-browser-function (lambda (url &rest _) (setq page url))))
      (test-run-action "explorer")
      (test-await (lambda () page))
      (with-temp-buffer
        (insert-file-contents (string-remove-prefix "file://" page))
        (should (string-search "<title>Grammar explorer" (buffer-string)))))))

;;; eglot-test.el ends here
