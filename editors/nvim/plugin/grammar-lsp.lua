require('grammar-lsp').setup()
