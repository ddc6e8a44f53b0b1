--- Finds, starts and talks to the server. One server serves every buffer.
local M = {}

local this_file = vim.fn.fnamemodify(debug.getinfo(1, 'S').source:sub(2), ':p')

--- Tells the user. News is cut to the room that there is, so that it needs no ENTER; a warning is given whole.
---@param message string
---@param level? integer
function M.say(message, level)
  message, level = 'marcls: ' .. message, level or vim.log.levels.INFO
  if level == vim.log.levels.INFO and vim.fn.strdisplaywidth(message) > vim.v.echospace then
    message = vim.fn.strcharpart(message, 0, vim.v.echospace - 2) .. '…'
  end
  vim.notify(message, level)
end

---@return string? path
---@return string? problem
local function look_for_program()
  local chosen = vim.g.marcls_path
  local top = vim.fn.fnamemodify(vim.fn.resolve(this_file), ':h:h:h:h:h')
  local places = chosen and { vim.fn.expand(chosen) } or { 'marcls', top .. '/marcls', vim.fn.expand('~/go/bin/marcls') }
  for _, place in ipairs(places) do
    if vim.fn.executable(place) == 1 then
      return vim.fn.exepath(place)
    end
  end
  if chosen then
    return nil, ('g:marcls_path is %s, which is not a program. Correct it, then run :MarclsRestart.'):format(chosen)
  end
  return nil, 'the marcls program was not found. Put it on the PATH or set g:marcls_path, then run :MarclsRestart.'
end

---@type table what lsp/marcls.lua last gave Neovim
M.offered = {}

---@return table what the user has set with vim.lsp.config('marcls', …)
local function configured()
  local own = {}
  for key, value in pairs(vim.fn.has('nvim-0.11') == 1 and vim.lsp.config.marcls or {}) do
    if not vim.deep_equal(value, M.offered[key]) then
      own[key] = value
    end
  end
  return own
end

--- The program: that of vim.lsp.config or g:marcls_path, or the one on the PATH, at the top of the plugin's
--- archive, or in Go's folder.
---@return string? path
---@return string? problem
function M.find_program()
  local cmd = configured().cmd
  if type(cmd) ~= 'table' then
    return look_for_program()
  elseif vim.fn.executable(cmd[1]) == 1 then
    return vim.fn.exepath(cmd[1])
  end
  return nil, ('vim.lsp.config gives %s, which is not a program. Correct it, then run :MarclsRestart.'):format(cmd[1])
end

---@return {marcls: table}
function M.settings()
  local settings = vim.g.marcls or {}
  return { marcls = next(settings) and settings or vim.empty_dict() }
end

---@return table config for vim.lsp
function M.config()
  local capabilities = vim.lsp.protocol.make_client_capabilities()
  capabilities.textDocument.completion.completionItem.snippetSupport = false -- the omnifunc expands none
  capabilities = vim.tbl_deep_extend('force', capabilities, {
    workspace = { workspaceEdit = { documentChanges = true } },
    window = { showDocument = { support = true } },
    experimental = { marcls = { onlyLF = true } },
  })
  if capabilities.textDocument.publishDiagnostics then
    capabilities.textDocument.publishDiagnostics.codeDescriptionSupport = nil -- an action opens a rule's page
  end
  return {
    capabilities = capabilities,
    handlers = require('marcls.handlers'),
    name = 'marcls',
    cmd = { look_for_program() or 'marcls', 'serve' },
    init_options = M.settings(),
    flags = { debounce_text_changes = 0 },
    reuse_client = function(client)
      return client.name == 'marcls'
    end,
  }
end

---@type table<integer, boolean> by client id: stopped by restart, but perhaps not gone yet
local stopping = {}
---@type integer? the client started here, which old versions do not list until it has answered
local started

---@return table? client
function M.get()
  local clients = (vim.lsp.get_clients or vim.lsp.get_active_clients)()
  table.insert(clients, started and vim.lsp.get_client_by_id(started) or {})
  for _, client in ipairs(clients) do
    if client.name == 'marcls' and not stopping[client.id] then
      return client
    end
  end
end

--- Calls a client's function. They became methods in 0.11.
---@param client table
---@param name string
---@param ... any
---@return any, any
function M.call(client, name, ...)
  if vim.fn.has('nvim-0.11') == 1 then
    return client[name](client, ...)
  end
  return client[name](...)
end

---@param buffer integer
function M.attach(buffer)
  -- The server knows a document by its name. Buffers of other plugins, such as previews, are left alone.
  if vim.api.nvim_buf_get_name(buffer) == '' or vim.bo[buffer].buftype ~= '' and not vim.b[buffer].marcls_source then
    return
  end
  local client = M.get()
  if client then
    vim.lsp.buf_attach_client(buffer, client.id)
    require('marcls.buffer').adorn(buffer, client.id)
    return
  end
  local _, problem = M.find_program()
  if problem then
    M.say(problem, vim.log.levels.WARN)
    return
  end
  local config = vim.tbl_extend('force', M.config(), configured())
  config.root_dir = type(config.root_dir) == 'string' and config.root_dir or vim.fn.getcwd()
  if vim.lsp.start then
    started = vim.lsp.start(config, {
      bufnr = buffer,
      reuse_client = function()
        return false
      end,
    })
  else
    started = vim.lsp.start_client(config)
  end
  if started then
    vim.lsp.buf_attach_client(buffer, started)
    require('marcls.buffer').adorn(buffer, started)
  end
end

function M.restart()
  local client = M.get()
  if client then
    stopping[client.id] = true
    M.call(client, 'stop')
  end
  for _, buffer in ipairs(vim.api.nvim_list_bufs()) do
    if vim.api.nvim_buf_is_loaded(buffer) and vim.bo[buffer].filetype == 'marc' then
      M.attach(buffer)
    end
  end
end

--- Sends a request about the current buffer, and waits for its result. CTRL-C ends the wait.
---@param method string
---@param params table
---@return any result
---@return string? problem
function M.request(method, params)
  vim.wait(10000, function() -- it may have only just been started
    return not M.get() or M.get().initialized == true
  end, 10)
  local client = M.get()
  if vim.bo.filetype ~= 'marc' or vim.api.nvim_buf_get_name(0) == '' then
    return nil, 'this needs a named buffer of MARC text (:set filetype=marc).'
  elseif not client or not client.initialized then
    return nil, 'the server is not running. See :checkhealth marcls.'
  end
  local answer, failure = M.call(client, 'request_sync', method, params, 600000, vim.api.nvim_get_current_buf())
  if not answer then
    return nil, 'no answer: ' .. tostring(failure)
  end
  return answer.result, answer.err and answer.err.message
end

--- Runs one of the server's commands on the current buffer, and tells the user of a failure.
---@param command string
---@param target? table
---@return any result
---@return boolean succeeded
function M.run(command, target)
  local argument = vim.tbl_extend('force', target or {}, { uri = vim.uri_from_bufnr(0) })
  local result, problem = M.request('workspace/executeCommand', { command = command, arguments = { argument } })
  if problem then
    M.say(problem, vim.log.levels.WARN)
  end
  return result, not problem
end

--- Like run, but does not wait: the user goes on working, and answers any question when it comes.
---@param command string
---@param target table
function M.start(command, target)
  local client = M.get()
  if not client or not client.initialized then
    M.say('the server is not running. See :checkhealth marcls.', vim.log.levels.WARN)
    return
  end
  local argument = vim.tbl_extend('force', target, { uri = vim.uri_from_bufnr(0) })
  M.call(client, 'request', 'workspace/executeCommand', { command = command, arguments = { argument } }, function(failure)
    if failure then
      M.say(failure.message, vim.log.levels.WARN)
    end
  end, vim.api.nvim_get_current_buf())
end

return M
