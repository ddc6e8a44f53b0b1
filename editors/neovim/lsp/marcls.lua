-- For vim.lsp.enable('marcls') in Neovim 0.11 and later. It shares one server with the plugin.
local config = require('marcls.client').config()
config.filetypes = { 'marc' }
config.root_markers = { '.marcls.toml' }
return config
