;;; marc-mode.el --- MARC 21 text, checked by marcls through eglot  -*- lexical-binding: t -*-

;;; Commentary:

;; Load this file with marcls on the PATH, and a .mrk file is checked as you type.

;;; Code:

(require 'eglot)

(defconst marc-font-lock-keywords
  '(("^#.*" . font-lock-comment-face)
    ("^=?\\(?:[0-9]\\{3\\}\\|LDR\\)" . font-lock-type-face)
    ("[$ǂ‡][a-z0-9]" . font-lock-keyword-face)
    ("{[A-Za-z0-9]\\{2,12\\}}" . font-lock-constant-face)))

(define-derived-mode marc-mode text-mode "MARC"
  "Major mode for MARC 21 records as text."
  (setq font-lock-defaults '(marc-font-lock-keywords t))
  (setq-local require-final-newline nil)
  (setq-local normal-auto-fill-function #'ignore))

(add-to-list 'auto-mode-alist '("\\.mrk8?\\'" . marc-mode))
(add-to-list 'eglot-server-programs '(marc-mode "marcls" "serve"))
(add-hook 'marc-mode-hook #'eglot-ensure)

(provide 'marc-mode)
;;; marc-mode.el ends here
