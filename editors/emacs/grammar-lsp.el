;;; grammar-lsp.el --- Edit LR grammars with grammar-lsp and Eglot  -*- lexical-binding: t; -*-

;; Version: 0.1.0
;; Package-Requires: ((emacs "28.1") (eglot "1.9"))
;; Keywords: languages
;; SPDX-License-Identifier: MIT OR Apache-2.0

;;; Commentary:

;; `grammar-mode' starts the language server on grammar files.  Conflicts
;; appear in Flymake and hovers in ElDoc.  `eglot-code-actions' lists the
;; fixes, and after them the tables, the sets and the explorer.

;;; Code:

(require 'eglot)

(defgroup grammar-lsp nil
  "Editing LR grammars."
  :group 'languages)

(defcustom grammar-lsp-program "grammar-lsp"
  "The language server."
  :type 'string)

(defvar grammar-mode-syntax-table
  (let ((table (make-syntax-table)))
    (modify-syntax-entry ?/ ". 124b" table)
    (modify-syntax-entry ?* ". 23" table)
    (modify-syntax-entry ?\n "> b" table)
    (dolist (sign '(?| ?+ ?- ?< ?> ?= ?&))
      (modify-syntax-entry sign "." table))
    table))

;;;###autoload
(define-derived-mode grammar-mode prog-mode "Grammar"
  "Major mode for Yacc-like and textbook grammars."
  (setq-local comment-start "/* "
              comment-end " */"
              font-lock-defaults '((("%[[:alpha:]_-]+\\|^%[%{}]" . font-lock-keyword-face))))
  (eglot-ensure))

;;;###autoload
(add-to-list 'auto-mode-alist '("\\.\\(y\\|yacc\\|yy\\|ypp\\|yxx\\|lemon\\|jison\\|racc\\|ry\\|cup\\|yrl\\|lalrpop\\|[eg]?bnf\\)\\'" . grammar-mode))

(defclass grammar-lsp-server (eglot-lsp-server) ()
  :documentation "The grammar-lsp language server.")

(add-to-list 'eglot-server-programs
             `(grammar-mode . ,(lambda (&rest _) (list 'grammar-lsp-server grammar-lsp-program))))

;; The server hands over a view as a file to show, which older Eglot cannot do by itself.

(cl-defmethod eglot-client-capabilities ((_server grammar-lsp-server))
  "Add `window/showDocument' to what Eglot can do."
  (let ((capabilities (cl-call-next-method)))
    (plist-put capabilities :window
               (plist-put (plist-get capabilities :window) :showDocument '(:support t)))))

(cl-defmethod eglot-handle-request
  ((_server grammar-lsp-server) (_method (eql window/showDocument)) &key uri external &allow-other-keys)
  "Show URI in another window, or in a browser if EXTERNAL."
  (if (eq external t)
      (browse-url uri)
    ;; Not inside the process filter, where a change of window would not last.
    (run-at-time 0 nil #'grammar-lsp--show-view uri))
  '(:success t))

(defun grammar-lsp--show-view (uri)
  "Show the file at URI, which may have changed since it was last shown."
  (let ((revert-without-query '(""))
        (to-path (if (fboundp 'eglot-uri-to-path) 'eglot-uri-to-path 'eglot--uri-to-path)))
    (view-file-other-window (funcall to-path uri))
    (setq truncate-lines t)))

(provide 'grammar-lsp)
;;; grammar-lsp.el ends here
