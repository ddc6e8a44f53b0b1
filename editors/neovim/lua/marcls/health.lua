local client = require('marcls.client')

local M = {}

--- The health functions moved in 0.8, and were renamed in 0.10.
---@param kind 'start'|'ok'|'info'|'error'
---@param message string
local function report(kind, message)
  local health = vim.health or require('health')
  local write = health[kind] or health['report_' .. kind]
  write(message)
end

function M.check()
  report('start', 'marcls')
  local program, problem = client.find_program()
  if problem then
    report('error', problem)
    return
  end
  local version = vim.trim(vim.fn.system({ program, '--version' }))
  if version:find('^marcls ') then
    report('ok', version .. ' at ' .. program)
  else
    report('error', program .. ' does not answer as marcls does: ' .. version)
  end
  if client.get() then
    report('ok', 'The server is running.')
  else
    report('info', 'The server is not running. It starts with the first MARC file, or with :MarclsRestart.')
  end
  report('info', 'Its log is ' .. require('vim.lsp.log').get_filename())
end

return M
